// The command line of both JavaScript adapters: FOLDER [--list | CHANGE...].
import { resolve } from "node:path";
import { pathToFileURL } from "node:url";

function refuse(message) {
  console.error(message);
  process.exit(1);
}

/**
 * @param {(folder: URL) => Promise<object>} load gives the parts of the library that patches use
 * @param {string[]} knownFaults the places where the library is wrong as released
 */
export async function start(load, knownFaults, { slips = [], heldOut = [], regressions, fixes }) {
  const [path, ...names] = process.argv.slice(2);
  if (!path) refuse("usage: adapter.mjs FOLDER [--list | CHANGE...]");
  const describe =
    (kind, isHeldOut) =>
    ([name, expression, given, patch]) => ({
      name,
      kind,
      held_out: isHeldOut,
      in_known_fault: kind === "fix" || knownFaults.includes(patch.place),
      expression,
      given,
      patch,
    });
  const changes = slips.map(describe("slip", false));
  for (const [place, row] of heldOut.entries()) {
    changes.splice(3 * place + 2, 0, describe("slip", true)(row));
  }
  changes.push(...regressions.map(describe("regression", false)));
  changes.push(...fixes.map(describe("fix", false)));

  if (names[0] === "--list") {
    console.log(JSON.stringify(changes.map((change) => ({ ...change, patch: undefined }))));
    return;
  }
  const unknown = names.filter((name) => !changes.some((change) => change.name === name));
  if (unknown.length > 0) refuse(`no such change: ${unknown.join(", ")}`);
  const folder = pathToFileURL(`${resolve(path)}/`);
  const library = await load(folder);
  // Fixes go first: one that replaces a whole function would hide a fault planted beneath it.
  changes.sort((a, b) => Number(b.kind === "fix") - Number(a.kind === "fix"));
  for (const { name, patch } of changes) if (names.includes(name)) patch.apply(library);
  await import(new URL("adapter.mjs", folder));
}
