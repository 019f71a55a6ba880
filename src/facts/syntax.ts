/**
 * The syntax that facts are made of: a small, plain tree that survives JSON.
 * Parentheses, `as`, `satisfies`, `<T>x` and `!` leave no node. Optional flags are present only when true.
 */

/** Offsets into the decoded text. `pos` is the first character of the node, decorators included. */
export interface Span {
  pos: number;
  end: number;
}

export type Expression =
  | Identifier
  | Literal
  | Template
  | Self
  | ArrayLiteral
  | ObjectLiteral
  | Member
  | Call
  | DynamicImport
  | FunctionNode
  | ClassNode
  | Unary
  | Binary
  | Assignment
  | Conditional
  | Await
  | JsxElement
  | OtherExpression;

/** `undefined` is an identifier too, and so is a hole in an array literal. */
export interface Identifier extends Span {
  kind: 'identifier';
  name: string;
}

/** Templates without substitutions are string literals. */
export interface Literal extends Span {
  kind: 'literal';
  value: string | number | boolean | null;
}

/** `texts` has one more entry than `expressions`. */
export interface Template extends Span {
  kind: 'template';
  texts: string[];
  expressions: Expression[];
}

export interface Self extends Span {
  kind: 'this' | 'super';
}

export interface Spread extends Span {
  kind: 'spread';
  value: Expression;
}

export interface ArrayLiteral extends Span {
  kind: 'array';
  elements: (Expression | Spread)[];
}

export interface ObjectLiteral extends Span {
  kind: 'object';
  properties: (Property | Spread)[];
}

/** A name as written, or the expression between square brackets unless that is a string or number literal. */
export type Key = string | Expression;

/** Shorthand properties have an identifier as their value; methods and accessors have a function. */
export interface Property extends Span {
  kind: 'property';
  key: Key;
  value: Expression;
  accessor?: 'get' | 'set';
}

export interface Member extends Span {
  kind: 'member';
  object: Expression;
  key: Key;
  optional?: true;
}

export interface Call extends Span {
  kind: 'call' | 'new';
  callee: Expression;
  args: (Expression | Spread)[];
  typeArgs?: TypeNode[];
  optional?: true;
}

export interface DynamicImport extends Span {
  kind: 'import';
  specifier: Expression;
}

/** `operator` is one of `! - + ~ ++ -- typeof void delete`. */
export interface Unary extends Span {
  kind: 'unary';
  operator: string;
  operand: Expression;
}

/** Every binary operator that does not assign, the logical ones and the comma included. */
export interface Binary extends Span {
  kind: 'binary';
  operator: string;
  left: Expression;
  right: Expression;
}

/** A destructuring assignment keeps its target as an array or object literal. */
export interface Assignment extends Span {
  kind: 'assignment';
  operator: string;
  target: Expression;
  value: Expression;
}

export interface Conditional extends Span {
  kind: 'conditional';
  test: Expression;
  consequent: Expression;
  alternate: Expression;
}

export interface Await extends Span {
  kind: 'await';
  value: Expression;
}

/** `tag` is a string for an intrinsic element, and empty for a fragment. Text children are dropped. */
export interface JsxElement extends Span {
  kind: 'jsx';
  tag: string | Expression;
  /** An attribute without a value has the literal `true`. */
  attributes: (Property | Spread)[];
  children: Expression[];
}

/** Syntax that nothing interprets. Its children are kept so that a walk misses no call. */
export interface OtherExpression extends Span {
  kind: 'other';
  syntax: 'regex' | 'bigint' | 'yield' | 'tagged-template' | 'meta' | 'too-deep' | 'invalid';
  children: Expression[];
}

export type Pattern = Identifier | ObjectPattern | ArrayPattern;

export interface ObjectPattern extends Span {
  kind: 'object-pattern';
  elements: PatternElement[];
}

/** A hole is `null`. */
export interface ArrayPattern extends Span {
  kind: 'array-pattern';
  elements: (PatternElement | null)[];
}

export interface PatternElement extends Span {
  kind: 'pattern-element';
  /** Present in an object pattern, unless this is the rest element. */
  key?: Key;
  target: Pattern;
  initializer?: Expression;
  rest?: true;
}

export type Accessibility = 'public' | 'protected' | 'private';

/** The span starts at the `@`. */
export interface Decorator extends Span {
  kind: 'decorator';
  expression: Expression;
}

/** A `this` parameter is dropped. */
export interface Parameter extends Span {
  kind: 'parameter';
  target: Pattern;
  type?: TypeNode;
  initializer?: Expression;
  decorators?: Decorator[];
  accessibility?: Accessibility;
  readonly?: true;
  optional?: true;
  rest?: true;
}

/** Overload signatures are dropped; only the implementation is kept. */
export interface FunctionNode extends Span {
  kind: 'function';
  name?: string;
  parameters: Parameter[];
  typeParameters?: string[];
  returnType?: TypeNode;
  /**
   * An arrow's expression body is a single `return`. The block of a function that no other function encloses is
   * stored apart, and this is its index there: read it with `bodyOf`. Absent on abstract and ambient functions.
   */
  body?: Statement[] | number;
  arrow?: true;
  async?: true;
  generator?: true;
}

export interface ClassNode extends Span {
  kind: 'class';
  name?: string;
  /** Where the name is written, or the `class` keyword for an anonymous class. */
  namePos: number;
  decorators?: Decorator[];
  typeParameters?: string[];
  extends?: Expression;
  extendsTypeArgs?: TypeNode[];
  implements?: TypeNode[];
  members: ClassMember[];
  abstract?: true;
}

export type ClassMember = Method | Field | StaticBlock;

interface MemberModifiers {
  /** A `#private` name keeps its `#`. The constructor's key is `constructor`. */
  key: Key;
  decorators?: Decorator[];
  accessibility?: Accessibility;
  static?: true;
  abstract?: true;
}

export interface Method extends Span, MemberModifiers {
  kind: 'method';
  role: 'constructor' | 'method' | 'get' | 'set';
  value: FunctionNode;
}

export interface Field extends Span, MemberModifiers {
  kind: 'field';
  type?: TypeNode;
  initializer?: Expression;
  readonly?: true;
  optional?: true;
}

export interface StaticBlock extends Span {
  kind: 'static-block';
  body: Statement[];
}

/** Parentheses and `readonly` leave no node. */
export type TypeNode =
  | TypeReference
  /** `string`, `any`, `void`, `null`, `undefined`, `object`, `this` and the other keywords. */
  | { form: 'keyword'; name: string }
  | { form: 'literal'; value: string | number | boolean }
  | { form: 'array'; element: TypeNode }
  | { form: 'union' | 'intersection'; types: TypeNode[] }
  | { form: 'typeof'; name: string[] }
  | { form: 'function' | 'tuple' | 'object' | 'template' | 'other' };

/** `a.B<C>` has the name `['a', 'B']`. `import('x').B` has the name `['B']` and `from: 'x'`. */
export interface TypeReference {
  form: 'reference';
  name: string[];
  args?: TypeNode[];
  from?: string;
}

/** Labels leave no node. Imports and exports are not statements: see `FileFacts`. */
export type Statement = Declaration | ExpressionStatement | Exit | Jump | If | ForEach | Loop | Switch | Try | Block;

export type Declaration = Variable | NamedDeclaration | EnumDeclaration | Namespace | Interface | TypeAlias;

/** One for each declarator. `export default <expression>` is a `const` named `default`. */
export interface Variable extends Span {
  kind: 'variable';
  keyword: 'const' | 'let' | 'var';
  target: Pattern;
  type?: TypeNode;
  initializer?: Expression;
  ambient?: true;
}

/** A function or class declaration. An anonymous default export is named `default` here. */
export interface NamedDeclaration extends Span {
  kind: 'declaration';
  name: string;
  value: FunctionNode | ClassNode;
  ambient?: true;
}

export interface EnumDeclaration extends Span {
  kind: 'enum';
  name: string;
  members: EnumMember[];
  const?: true;
  ambient?: true;
}

export interface EnumMember extends Span {
  kind: 'enum-member';
  name: string;
  initializer?: Expression;
}

/** `declare module 'x'` and `declare global` are dropped. */
export interface Namespace extends Span {
  kind: 'namespace';
  name: string;
  body: Statement[];
  exported: string[];
  ambient?: true;
}

export interface Interface extends Span {
  kind: 'interface';
  name: string;
  extends?: TypeNode[];
  /** Method signatures only. */
  methods?: { name: string; returnType?: TypeNode }[];
}

export interface TypeAlias extends Span {
  kind: 'type-alias';
  name: string;
  type: TypeNode;
}

export interface ExpressionStatement extends Span {
  kind: 'expression';
  expression: Expression;
}

export interface Exit extends Span {
  kind: 'return' | 'throw';
  value?: Expression;
}

export interface Jump extends Span {
  kind: 'break' | 'continue';
  labelled?: true;
}

/** Branches and loop bodies are lists, whether or not they are written with braces. */
export interface If extends Span {
  kind: 'if';
  test: Expression;
  consequent: Statement[];
  alternate?: Statement[];
}

/** `target` is absent when the loop assigns to something that it does not declare. */
export interface ForEach extends Span {
  kind: 'for-of' | 'for-in';
  target?: Pattern;
  iterable: Expression;
  body: Statement[];
  await?: true;
}

/** `for (;;)`, `while` and `do`. */
export interface Loop extends Span {
  kind: 'loop';
  setup?: Statement[];
  test?: Expression;
  update?: Expression;
  body: Statement[];
  testsLast?: true;
}

export interface Switch extends Span {
  kind: 'switch';
  value: Expression;
  cases: SwitchCase[];
}

export interface SwitchCase extends Span {
  kind: 'case';
  test?: Expression;
  body: Statement[];
}

export interface Try extends Span {
  kind: 'try';
  body: Statement[];
  caught?: Pattern;
  handler?: Statement[];
  finalizer?: Statement[];
}

export interface Block extends Span {
  kind: 'block';
  body: Statement[];
}

export type Node =
  | Expression
  | Statement
  | Pattern
  | PatternElement
  | Spread
  | Property
  | Decorator
  | Parameter
  | ClassMember
  | EnumMember
  | SwitchCase;
