import { serve } from "./protocol.mjs";

/** Stands in for your library's errors. */
class LibraryError extends Error {}

/** @param {string} expression @param {unknown} given */
function search(expression, given) {
  // Replace this stand-in, which knows only "@", with a call to your library.
  if (expression !== "@") throw new LibraryError("no library is called yet");
  return given;
}

/** @param {unknown} error */
function kindOf(error) {
  // One of syntax, invalid-arity, invalid-type, invalid-value, unknown-function,
  // undefined-variable and not-a-number. Undefined means a crash.
  return error instanceof LibraryError ? "syntax" : undefined;
}

serve({ name: "mine", version: "0.0.0", spec: "community" }, { search, kindOf });
