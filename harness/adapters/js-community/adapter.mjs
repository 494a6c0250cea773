import * as jmespath from "@jmespath-community/jmespath";
import { compilerOf, kindByText, serve, versionOf } from "./protocol.mjs";

serve(
  { name: "js-community", version: versionOf("@jmespath-community/jmespath"), spec: "community" },
  {
    search: (expression, given) => jmespath.search(given, expression),
    compile: compilerOf(jmespath),
    kindOf: kindByText([
      [/^(LexerError: |ParserError: |Error: Syntax error)/, "syntax"],
      [/^Error: Invalid arity/, "invalid-arity"],
      [/^Error: invalid[ -]type/i, "invalid-type"],
      [/^(Runtime)?Error: invalid[ -]value/i, "invalid-value"],
      [/^Error: Unknown function/, "unknown-function"],
      [/^Error: Error referencing undefined variable/, "undefined-variable"],
      [/^Error: not-a-number/, "not-a-number"],
    ]),
    marker: "expref",
  },
);
