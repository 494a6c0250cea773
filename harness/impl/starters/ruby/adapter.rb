# frozen_string_literal: true

require_relative 'protocol'

# Stands in for your library's errors.
class LibraryError < StandardError; end

# The kinds are syntax, invalid-arity, invalid-type, invalid-value, unknown-function,
# undefined-variable and not-a-number. Any other exception is a crash.
KINDS = { LibraryError => 'syntax' }.freeze

def search(expression, given)
  # Replace this stand-in, which only follows keys, with a call to your library.
  keys = expression == '@' ? [] : expression.split('.', -1)
  raise LibraryError, 'expected a key' if keys.any?(/^$| /)

  keys.reduce(given) { |value, key| value[key.delete('"')] if value.is_a?(Hash) }
end

# If your library can compile an expression, do that here, once, for `jpcheck stress`.
compile = ->(expression) { ->(given) { search(expression, given) } }

protocol = Protocol.new(KINDS, compile: compile) { |expression, given| search(expression, given) }
protocol.serve(name: 'mine', version: '0.0.0', spec: 'community')
