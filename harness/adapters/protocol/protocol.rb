# frozen_string_literal: true

require 'io/wait'
require 'json'

# Adapter protocol 1 of jpcheck, for any Ruby library.
class Protocol
  # Any escape. The group holds a lone surrogate, which JSON.parse would refuse or garble.
  ESCAPE = /\\(?:ud[89ab]\h\h\\ud[c-f]\h\h|(ud[89a-f]\h\h)|.)/i

  # `kinds` maps each class of the library's own errors to its kind, and the first match wins.
  # Any other exception is a crash. The block takes an expression and a document.
  def initialize(kinds, &search)
    @kinds = kinds
    @search = search
  end

  # Answers requests until the input ends.
  def serve(greeting)
    $stdin.set_encoding('UTF-8')
    write(protocol: 1, **greeting)
    $stdin.each_line do |line|
      request = read(line)
      write(id: request['id'], **answer(request['expression'], request['given']))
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

  def answer(expression, given)
    result = @search.call(expression, given)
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
