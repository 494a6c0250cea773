# frozen_string_literal: true

require 'io/wait'
require 'json'

# A library, with the abilities that `jpcheck stress` asks for.
class LibraryUnderTest
  ABILITIES = { 'reuse' => :reuse, 'inspect' => :document_after, 'overwrite' => :overwrite,
                'threads' => :threads }.freeze

  def initialize(search, compile)
    @search = search
    @can_compile = !compile.nil?
    @compile = compile || ->(expression) { ->(given) { search.call(expression, given) } }
  end

  def abilities
    ABILITIES.keys - (@can_compile ? [] : ['reuse'])
  end

  def call(ability, expression, given)
    ability ? send(ABILITIES.fetch(ability), expression, given) : @search.call(expression, given)
  end

  private

  def reuse(expression, given)
    @last = [expression, @compile.call(expression)] unless @last&.first == expression
    @last.last.call(given)
  end

  def document_after(expression, given)
    @compile.call(expression).call(given)
    given
  end

  def overwrite(expression, given)
    compiled = @compile.call(expression)
    write_over(compiled.call(Marshal.load(Marshal.dump(given))))
    compiled.call(given)
  end

  # Changes every array and object in a result, as its owner may.
  def write_over(value)
    return unless value.is_a?(Enumerable) && !value.include?('overwritten')

    (value.is_a?(Hash) ? value.values : value).each { |item| write_over(item) }
    return if value.frozen?

    value.is_a?(Hash) ? value.store('overwritten', true) : value.push('overwritten')
  end

  def threads(expression, given)
    shared = @compile.call(expression)
    workers = given.map do |cases|
      Thread.new do
        cases.map { |own, on| (own == expression ? shared : @compile.call(own)).call(on) }
      end
    end
    workers.map(&:value)
  end
end

# Adapter protocol 1 of jpcheck, for any Ruby library.
class Protocol
  # Any escape. The group holds a lone surrogate, which JSON.parse would refuse or garble.
  ESCAPE = /\\(?:ud[89ab]\h\h\\ud[c-f]\h\h|(ud[89a-f]\h\h)|.)/i

  # `kinds` maps each class of the library's own errors to its kind, and the first match wins.
  # Any other exception is a crash. The block takes an expression and a document. `compile`
  # turns an expression into a lambda that takes a document.
  def initialize(kinds, compile: nil, &search)
    @kinds = kinds
    @library = LibraryUnderTest.new(search, compile)
  end

  # Answers requests until the input ends.
  def serve(greeting)
    $stdin.set_encoding('UTF-8')
    write(protocol: 1, **greeting, abilities: @library.abilities)
    $stdin.each_line do |line|
      request = read(line)
      write(id: request['id'], **answer(*request.values_at('ability', 'expression', 'given')))
    end
  end

  private

  def read(line)
    line = line.gsub(ESCAPE) { |escape| Regexp.last_match(1) ? '\\ufffd' : escape }
    JSON.parse(line, max_nesting: false)
  end

  def write(reply)
    $stdout.write(JSON.generate(reply, max_nesting: false), "\n")
    $stdout.flush unless $stdin.wait_readable(0)
  end

  def answer(ability, expression, given)
    result = @library.call(ability, expression, given)
    found = flaw(result)
    found ? { invalid: found } : { result: result }
  rescue StandardError, ScriptError, SystemStackError, NoMemoryError => e
    message = e.message.dup.force_encoding('UTF-8').scrub
    _, kind = @kinds.find { |family, _| e.is_a?(family) }
    kind ? { error: kind, message: message } : { crash: "#{e.class}: #{message}" }
  end

  # What keeps a value from being JSON. JSON.generate would write most of these as strings.
  def flaw(value)
    case value
    when nil, true, false, Integer then nil
    when Float then value.to_s unless value.finite?
    when String then 'a string that is not UTF-8' unless value.valid_encoding?
    when Array then first_flaw(value)
    when Hash then value.keys.all?(String) ? first_flaw(value.flatten) : 'a key that is no string'
    else "an object of class #{value.class}"
    end
  end

  def first_flaw(values)
    values.filter_map { |value| flaw(value) }.first
  end
end
