# frozen_string_literal: true

require 'jmespath'
require_relative 'protocol'

KINDS = {
  JMESPath::Errors::SyntaxError => 'syntax',
  JMESPath::Errors::InvalidArityError => 'invalid-arity',
  JMESPath::Errors::InvalidTypeError => 'invalid-type',
  JMESPath::Errors::InvalidValueError => 'invalid-value',
  JMESPath::Errors::UnknownFunctionError => 'unknown-function',
  JMESPath::Errors::Error => 'unknown'
}.freeze

protocol = Protocol.new(KINDS) { |expression, given| JMESPath.search(expression, given) }
protocol.serve(name: 'ruby', version: JMESPath::VERSION, spec: 'classic')
