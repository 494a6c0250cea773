import * as library from "@aws-lambda-powertools/jmespath";
import { Parser } from "./node_modules/@aws-lambda-powertools/jmespath/lib/esm/Parser.js";
import { kindByText, serve, versionOf } from "./protocol.mjs";

/** @type {[Function, string][]} */
const kinds = [
  [library.LexerError, "syntax"],
  [library.ParseError, "syntax"],
  [library.EmptyExpressionError, "syntax"],
  [library.ArityError, "invalid-arity"],
  [library.JMESPathTypeError, "invalid-type"],
  [library.UnknownFunctionError, "unknown-function"],
  [library.JMESPathError, "unknown"],
];
const plainKind = kindByText([[/^Error: Invalid slice/, "invalid-value"]]);

serve(
  { name: "js-powertools", version: versionOf("@aws-lambda-powertools/jmespath"), spec: "classic" },
  {
    // What library.search does, but with a new parser: a shared one caches literals, and functions
    // that work in place would change them for the next request.
    search: (expression, given) => new Parser().parse(expression).search(given),
    compile: (expression) => (given) => library.search(expression, given),
    kindOf: (error) => kinds.find(([family]) => error instanceof family)?.[1] ?? plainKind(error),
  },
);
