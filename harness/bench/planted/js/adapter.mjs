// adapter.mjs FOLDER [--list | CHANGE...]: npm's jmespath from FOLDER, with changes applied.
import { createRequire } from "node:module";
import { start } from "../start.mjs";
import fixes from "./fixes.mjs";
import regressions from "./regressions.mjs";

const KNOWN_FAULTS =
  `avg contains length max max_by merge min min_by reverse sort sort_by starts_with
  to_number type GT GTE LT LTE Field MultiSelectHash callFunction _consumeLiteral _consumeNumber
  _consumeOperator _consumeRawStringLiteral _parseDotRHS _parseMultiselectHash _parseMultiselectList
  _parseSliceExpression`
    .split(/\s+/)
    .concat("nud Lparen", "led Lparen", "led Dot");

// The library exports none of its classes, but each gives itself away by a member that it sets.
const TELLTALES = {
  lexer: "_current",
  parser: "tokens",
  interpreter: "runtime",
  runtime: "functionTable",
};

function load(folder) {
  const { search } = createRequire(folder)("jmespath");
  const library = {};
  for (const [part, member] of Object.entries(TELLTALES)) {
    Object.defineProperty(Object.prototype, member, {
      configurable: true,
      set(value) {
        library[part] = Object.getPrototypeOf(this);
        Object.defineProperty(this, member, { value, writable: true });
      },
    });
  }
  search(null, "@");
  for (const member of Object.values(TELLTALES)) delete Object.prototype[member];
  const capitalise = (name) => name.replace(/(?:^|_)(.)/g, (_, letter) => letter.toUpperCase());
  return {
    ...library,
    functionSlot: (name) => [library.runtime, `_function${capitalise(name)}`],
    interpreterOf: (runtime) => runtime._interpreter,
  };
}

await start(load, KNOWN_FAULTS, { regressions, fixes });
