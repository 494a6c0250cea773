// adapter.mjs FOLDER [--list | CHANGE...]: the Community library from FOLDER, with changes applied.
import { register } from "node:module";
import { start } from "../start.mjs";
import fixes from "./fixes.mjs";
import heldOut from "./held_out_slips.mjs";
import regressions from "./regressions.mjs";
import slips from "./slips.mjs";

const KNOWN_FAULTS = `contains find_first find_last group_by max max_by merge min min_by pad_left
  pad_right replace sort sort_by split to_number trim trim_left trim_right type zip Plus Minus Multiply Divide
  Div Modulo Field MultiSelectHash Slice Variable callFunction consumeLiteral consumeNumber
  consumeRawStringLiteral parseLetExpression parseMultiselectHash parseMultiselectList`
  .split(/\s+/)
  .concat("led Lparen", "led Dot", "led Question", "nud Expref");

async function load(folder) {
  register("./expose.mjs", import.meta.url);
  const file = new URL("node_modules/@jmespath-community/jmespath/dist/index.mjs", folder);
  const { inner, TreeInterpreter } = await import(file);
  const { runtime } = TreeInterpreter;
  return {
    ...inner,
    lexer: inner.Lexer,
    parser: inner.Parser,
    // Every `let` makes an interpreter and a runtime of its own.
    interpreter: Object.getPrototypeOf(TreeInterpreter),
    runtime: Object.getPrototypeOf(runtime),
    firstRuntime: runtime,
    functionSlot: (name) => [runtime._functionTable[name], "_func"],
    interpreterOf: () => runtime._interpreter,
  };
}

await start(load, KNOWN_FAULTS, { slips, heldOut, regressions, fixes });
