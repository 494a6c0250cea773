// A module hook. The library keeps its lexer and parser to itself, so this adds an export.
export async function load(url, context, next) {
  const loaded = await next(url, context);
  if (!url.endsWith("/jmespath/dist/index.mjs")) return loaded;
  const added = "export const inner = { Lexer, Parser, basicTokens, bindingPower, skipChars };";
  return { ...loaded, source: `${loaded.source}\n${added}\n` };
}
