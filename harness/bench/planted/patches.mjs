// Ways to change either JavaScript library at run time. A patch is {place, apply(library)}, and a
// row of a table is [name, expression, given, patch]. A wrapper gets what it replaces as `old`.

/** wrapper(arguments, old, evaluate), once the arguments have passed the signature. */
export const fn = (name, wrapper) => ({
  place: name,
  apply(library) {
    const [owner, member] = library.functionSlot(name);
    const old = owner[member];
    owner[member] = function (given) {
      const evaluate = (reference, value) => library.interpreterOf(this).visit(reference, value);
      return wrapper(given, (...passed) => old.call(this, passed), evaluate);
    };
  },
});

/** wrapper(arguments, old, self), for a method of the lexer, parser, interpreter or runtime. */
export const method = (part, name, wrapper, place = name) => ({
  place,
  apply(library) {
    const old = library[part][name];
    library[part][name] = function (...given) {
      return wrapper(given, old.bind(this), this);
    };
  },
});

/** wrapper(node, value, old, interpreter), for one type of node. */
export const node = (type, wrapper, place = type) =>
  method(
    "interpreter",
    "visit",
    ([tree, value], old, self) =>
      tree.type === type ? wrapper(tree, value, old, self) : old(tree, value),
    place,
  );

/** change(array), on every array that a type of node gives. */
export const result = (type, change) =>
  node(type, (tree, value, old) => {
    const found = old(tree, value);
    return Array.isArray(found) ? change(found) : found;
  });

/** wrapper([left, right], old), for the named operators of a Comparator or Arithmetic node. */
export const operator = (type, names, wrapper) =>
  node(
    type,
    (tree, value, old, self) => {
      if (!names.includes(tree.operator ?? tree.name)) return old(tree, value);
      const operands = (tree.children ?? [tree.left, tree.right]).map((n) => self.visit(n, value));
      return wrapper(operands, (...values) => {
        const children = values.map((operand) => ({ type: "Literal", value: operand }));
        return old({ ...tree, children, left: children[0], right: children[1] }, value);
      });
    },
    names[0],
  );

/** wrapper(parser, old), for a token that starts an expression. */
export const nud = (type, wrapper) =>
  method(
    "parser",
    "nud",
    ([token], old, self) => (token.type === type ? wrapper(self, () => old(token)) : old(token)),
    `nud ${type}`,
  );

/** wrapper(parser, left, old), for a token that continues one. */
export const led = (type, wrapper) =>
  method(
    "parser",
    "led",
    ([token, left], old, self) =>
      token === type ? wrapper(self, left, () => old(token, left)) : old(token, left),
    `led ${type}`,
  );

/** change(value, text) gives what a method of the lexer returns for the text that it consumed. */
export const lexeme = (name, change) =>
  method("lexer", name, ([stream], old, self) => {
    const start = self._current;
    const value = old(stream);
    return change(value, stream.slice(start, self._current));
  });

/** Changes entries of one of the library's tables. */
export const entries = (table, changed, place = table) => ({
  place,
  apply: (library) => Object.assign(library[table], changed),
});

export const isString = (value) => typeof value === "string";
export const isNumber = (value) => typeof value === "number";
export const isObject = (value) => typeof value === "object" && !!value && !Array.isArray(value);

export function raise(message, name = "Error") {
  throw Object.assign(new Error(message), { name });
}

export const syntaxError = () => raise("unexpected token", "ParserError");

export function equal(a, b) {
  if (Array.isArray(a) && Array.isArray(b)) {
    return a.length === b.length && a.every((item, i) => equal(item, b[i]));
  }
  if (!isObject(a) || !isObject(b)) return a === b;
  const keys = Object.keys(a);
  return (
    keys.length === Object.keys(b).length &&
    keys.every((k) => Object.hasOwn(b, k) && equal(a[k], b[k]))
  );
}

/** Orders two numbers by value, or two strings by code points. */
export function order(a, b) {
  if (isNumber(a)) return Number(a > b) - Number(a < b);
  const [left, right] = [a, b].map((text) => Array.from(text, (c) => c.codePointAt(0)));
  const at = left.findIndex((point, i) => point !== right[i]);
  return at < 0 ? left.length - right.length : left[at] - (right[at] ?? -1);
}

/** The first element with the greatest key, or with the least if the sign is -1. */
export function extreme(sign, array, keys = array) {
  const at = keys.reduce((best, key, i) => (sign * order(key, keys[best]) > 0 ? i : best), 0);
  return array[at] ?? null;
}

/** The keys for sort_by and its kin; `message` is how the library words a type error. */
export function keysOf([array, reference], evaluate, message) {
  const keys = array.map((item) => evaluate(reference, item));
  return keys.every(isNumber) || keys.every(isString) ? keys : raise(message);
}
