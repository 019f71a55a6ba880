/**
 * A section holds one JSON-like value: a 32-bit length, that many bytes of a JSON array of strings, then varints.
 * Each value starts with a tag. Objects of a common shape store only their values, with spans as small differences.
 */
export const NULL = 0;
export const TRUE = 1;
export const FALSE = 2;
export const INTEGER = 3;
/** Any other number, as a string. */
export const NUMBER = 4;
export const ARRAY = 5;
/** A count, then keys and values. */
export const OBJECT = 6;
/** Each shape has two tags. The second says that further properties follow, as for `OBJECT`. */
export const FIRST_SHAPE = 7;

export interface Source {
  pos(): number;
  end(): number;
  value(): unknown;
}

/** Object literals give V8 its fastest allocation. The writer learns each shape's fields by calling it. */
export const SHAPES: readonly ((from: Source) => Record<string, unknown>)[] = [
  (s) => ({ kind: 'identifier', pos: s.pos(), end: s.end(), name: s.value() }),
  (s) => ({ kind: 'literal', pos: s.pos(), end: s.end(), value: s.value() }),
  (s) => ({ kind: 'member', pos: s.pos(), end: s.end(), object: s.value(), key: s.value() }),
  (s) => ({ kind: 'call', pos: s.pos(), end: s.end(), callee: s.value(), args: s.value() }),
  (s) => ({ kind: 'this', pos: s.pos(), end: s.end() }),
  (s) => ({ kind: 'property', pos: s.pos(), end: s.end(), key: s.value(), value: s.value() }),
  (s) => ({ kind: 'object', pos: s.pos(), end: s.end(), properties: s.value() }),
  (s) => ({ kind: 'array', pos: s.pos(), end: s.end(), elements: s.value() }),
  (s) => ({ kind: 'binary', pos: s.pos(), end: s.end(), operator: s.value(), left: s.value(), right: s.value() }),
  (s) => ({ kind: 'assignment', pos: s.pos(), end: s.end(), operator: s.value(), target: s.value(), value: s.value() }),
  (s) => ({ kind: 'unary', pos: s.pos(), end: s.end(), operator: s.value(), operand: s.value() }),
  (s) => ({ kind: 'await', pos: s.pos(), end: s.end(), value: s.value() }),
  (s) => ({ kind: 'expression', pos: s.pos(), end: s.end(), expression: s.value() }),
  (s) => ({ kind: 'decorator', pos: s.pos(), end: s.end(), expression: s.value() }),
  (s) => ({ kind: 'return', pos: s.pos(), end: s.end() }),
  (s) => ({ kind: 'if', pos: s.pos(), end: s.end(), test: s.value(), consequent: s.value() }),
  (s) => ({ kind: 'variable', pos: s.pos(), end: s.end(), keyword: s.value(), target: s.value() }),
  (s) => ({ kind: 'function', pos: s.pos(), end: s.end(), parameters: s.value() }),
  (s) => ({ kind: 'parameter', pos: s.pos(), end: s.end(), target: s.value() }),
  (s) => ({ kind: 'pattern-element', pos: s.pos(), end: s.end(), target: s.value() }),
  (s) => ({ kind: 'method', pos: s.pos(), end: s.end(), key: s.value(), role: s.value(), value: s.value() }),
  (s) => ({ kind: 'field', pos: s.pos(), end: s.end(), key: s.value() }),
  (s) => ({ kind: 'class', pos: s.pos(), end: s.end(), namePos: s.value(), members: s.value() }),
  (s) => ({ kind: 'declaration', pos: s.pos(), end: s.end(), name: s.value(), value: s.value() }),
  (s) => ({ kind: 'import', pos: s.pos(), end: s.end(), specifier: s.value(), bindings: s.value() }),
  (s) => ({ form: 'reference', name: s.value() }),
  (s) => ({ form: 'keyword', name: s.value() }),
  (s) => ({ pos: s.pos(), end: s.end(), imported: s.value(), local: s.value() }),
  (s) => ({ pos: s.pos(), end: s.end(), exported: s.value(), local: s.value() }),
];

/** From here on, a tag is an index into the section's strings. */
export const FIRST_STRING = FIRST_SHAPE + 2 * SHAPES.length;
