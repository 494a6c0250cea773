import { serve } from "./protocol.mjs";

/** Stands in for your library's errors. */
class LibraryError extends Error {}

/** @param {string} expression @param {any} given */
function search(expression, given) {
  // Replace this stand-in, which only follows keys, with a call to your library.
  const keys = expression === "@" ? [] : expression.split(".");
  if (keys.some((key) => /^$| /.test(key))) throw new LibraryError("expected a key");
  return keys.reduce((value, key) => value?.[key.replaceAll('"', "")] ?? null, given);
}

/** @param {string} expression */
function compile(expression) {
  // If your library can compile an expression, do that here, once, for `jpcheck stress`.
  return (/** @type {any} */ given) => search(expression, given);
}

/** @param {unknown} error */
function kindOf(error) {
  // One of syntax, invalid-arity, invalid-type, invalid-value, unknown-function,
  // undefined-variable and not-a-number. Undefined means a crash.
  return error instanceof LibraryError ? "syntax" : undefined;
}

serve({ name: "mine", version: "0.0.0", spec: "community" }, { search, compile, kindOf });
