import jmespath from "@metrichor/jmespath";
import { compilerOf, kindByText, serve, versionOf } from "./protocol.mjs";

serve(
  { name: "js-metrichor", version: versionOf("@metrichor/jmespath"), spec: "classic" },
  {
    search: (expression, given) => jmespath.search(given, expression),
    compile: compilerOf(jmespath),
    kindOf: kindByText([
      [/^(Lexer|Parser)Error: /, "syntax"],
      [/^Error: (Quoted identifier not|Unexpected token|Expecting an identifier)/, "syntax"],
      [/^Error: ArgumentError/, "invalid-arity"],
      [/^Error: TypeError/, "invalid-type"],
      [/^Error: Unknown function/, "unknown-function"],
      [/^RuntimeError: Invalid slice/, "invalid-value"],
    ]),
    marker: "jmespathType",
  },
);
