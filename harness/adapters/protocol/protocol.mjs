// Adapter protocol 1 of jpcheck, for any JavaScript library.
import { readFileSync } from "node:fs";

// Standard output is the protocol's, and some libraries log as they go.
console.log = console.error;

/** The version of a package installed beside this file. @param {string} name */
export function versionOf(name) {
  const file = new URL(`node_modules/${name}/package.json`, import.meta.url);
  return String(JSON.parse(readFileSync(file, "utf8")).version);
}

/**
 * For a library that throws plain `Error`s and names the kind in their text. Any other class is
 * JavaScript's own and a crash, except JSON.parse's, to which libraries leave quoted tokens.
 * @param {[RegExp, string][]} patterns matched against "name: message"
 * @returns {(error: unknown) => string | undefined}
 */
export function kindByText(patterns) {
  return (error) => {
    if (error instanceof SyntaxError && error.stack?.includes("at JSON.parse")) return "syntax";
    if (!(error instanceof Error) || error.constructor !== Error) return undefined;
    return patterns.find(([pattern]) => pattern.test(String(error)))?.[1] ?? "unknown";
  };
}

/**
 * A Library's `compile`, for one that exports `compile` and `TreeInterpreter`. Old releases do not.
 * @param {any} exported
 * @returns {Library["compile"]}
 */
export function compilerOf({ compile, TreeInterpreter }) {
  if (!compile || !TreeInterpreter?.search) return undefined;
  return (expression) => {
    const tree = compile(expression);
    return (given) => TreeInterpreter.search(tree, given);
  };
}

/**
 * What keeps a value from being JSON. JSON.stringify would write null or nothing for these.
 * @param {any} value
 * @param {(value: any) => boolean} isMarked
 * @returns {string | undefined}
 */
function flaw(value, isMarked) {
  if (value === null || typeof value === "string" || typeof value === "boolean") return undefined;
  if (typeof value === "number") return Number.isFinite(value) ? undefined : String(value);
  if (typeof value !== "object") return typeof value;
  const maker = Object.getPrototypeOf(value)?.constructor;
  const isInstance = typeof maker === "function" && maker !== Object && maker !== Array;
  if (isInstance || isMarked(value)) return "one of the library's internal objects";
  for (const item of Array.isArray(value) ? value : Object.values(value)) {
    const found = flaw(item, isMarked);
    if (found) return found;
  }
  return undefined;
}

/**
 * @typedef {object} Library
 * @property {(expression: string, given: any) => unknown} search
 * @property {(expression: string) => (given: any) => unknown} [compile] with the library's caches on
 * @property {(error: unknown) => string | undefined} kindOf the kind of one of the library's own
 *   errors ("unknown" if it has none); undefined for anything else, which is a crash
 * @property {string} [marker] a key by which the library marks its internal objects
 */

/** Changes every array and object in a result, as its owner may. @param {any} value */
function writeOver(value) {
  if (value === null || typeof value !== "object") return;
  const items = Object.values(value);
  if (items.includes("overwritten")) return;
  // A frozen value is left as it is.
  Reflect.set(value, Array.isArray(value) ? value.length : "overwritten", "overwritten");
  items.forEach(writeOver);
}

/**
 * What `jpcheck stress` can ask for. JavaScript's threads share no objects.
 * @param {Library} library
 * @returns {Record<string, Library["search"]>}
 */
function abilitiesOf(library) {
  const compile = library.compile ?? ((expression) => (given) => library.search(expression, given));
  /** @type {{expression: string, compiled: (given: any) => unknown} | undefined} */
  let last;
  /** @type {Library["search"]} */
  function reuse(expression, given) {
    if (last?.expression !== expression) last = { expression, compiled: compile(expression) };
    return last.compiled(given);
  }
  return {
    ...(library.compile && { reuse }),
    inspect(expression, given) {
      compile(expression)(given);
      return given;
    },
    overwrite(expression, given) {
      const compiled = compile(expression);
      writeOver(compiled(structuredClone(given)));
      return compiled(given);
    },
  };
}

/** @param {string} line @param {Library} library @param {Record<string, Library["search"]>} can */
function answer(line, { search, kindOf, marker }, can) {
  const { id, expression, given, ability } = JSON.parse(line);
  let result;
  try {
    result = (ability ? can[ability] : search)(expression, given);
  } catch (error) {
    const kind = kindOf(error);
    return kind ? { id, error: kind, message: String(error) } : { id, crash: String(error) };
  }
  // A request may use the marker as a key of its own.
  const invalid = flaw(
    result,
    (value) => !!marker && Object.hasOwn(value, marker) && !line.includes(marker),
  );
  return invalid ? { id, invalid } : { id, result };
}

/**
 * Answers requests until the input ends.
 * @param {{name: string, version: string, spec?: string}} greeting
 * @param {Library} library
 */
export function serve(greeting, library) {
  const can = abilitiesOf(library);
  const abilities = Object.keys(can);
  process.stdout.write(`${JSON.stringify({ protocol: 1, ...greeting, abilities })}\n`);
  let pending = "";
  // Not readline, which also ends a line at U+2028.
  process.stdin.setEncoding("utf8").on("data", (chunk) => {
    const lines = String(chunk).split("\n");
    lines[0] = pending + lines[0];
    pending = lines.pop() ?? "";
    process.stdout.write(
      lines.map((line) => `${JSON.stringify(answer(line, library, can))}\n`).join(""),
    );
  });
}
