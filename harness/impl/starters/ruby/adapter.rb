# frozen_string_literal: true

require_relative 'protocol'

# Stands in for your library's errors.
class LibraryError < StandardError; end

# The kinds are syntax, invalid-arity, invalid-type, invalid-value, unknown-function,
# undefined-variable and not-a-number. Any other exception is a crash.
KINDS = { LibraryError => 'syntax' }.freeze

def search(expression, given)
  # Replace this stand-in, which knows only "@", with a call to your library.
  raise LibraryError, 'no library is called yet' unless expression == '@'

  given
end

protocol = Protocol.new(KINDS) { |expression, given| search(expression, given) }
protocol.serve(name: 'mine', version: '0.0.0', spec: 'community')
