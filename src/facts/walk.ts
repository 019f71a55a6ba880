import { type BlobFacts, bodyOf } from './source-file.js';
import type { Key, Node } from './syntax.js';

/** `ancestors` runs from the outermost node to the parent. It changes as the walk goes on: copy it to keep it. */
export type Visitor = (node: Node, ancestors: readonly Node[]) => unknown;

/** Visits nodes in source order, function bodies included. Returning `false` skips a node's children. */
export function walk(file: BlobFacts, root: Node | readonly Node[], visit: Visitor): void {
  const walker = new Walker(file, visit);
  if ('kind' in root) walker.one(root);
  else walker.all(root);
}

class Walker {
  private readonly ancestors: Node[] = [];

  constructor(
    private readonly file: BlobFacts,
    private readonly visit: Visitor,
  ) {}

  all(nodes: readonly (Node | null)[] | undefined): void {
    if (nodes === undefined) return;
    for (const node of nodes) if (node !== null) this.one(node);
  }

  one(node: Node | Key | undefined): void {
    if (typeof node !== 'object' || this.visit(node, this.ancestors) === false) return;
    const { kind } = node;
    if (kind === 'identifier' || kind === 'literal' || kind === 'this') return;
    this.ancestors.push(node);
    // The cases are tried in turn, so the commonest come first.
    switch (kind) {
      case 'member':
        this.one(node.object);
        this.one(node.key);
        break;
      case 'call':
      case 'new':
        this.one(node.callee);
        this.all(node.args);
        break;
      case 'property':
        this.one(node.key);
        this.one(node.value);
        break;
      case 'expression':
      case 'decorator':
        this.one(node.expression);
        break;
      case 'object':
        this.all(node.properties);
        break;
      case 'function':
        this.all(node.parameters);
        this.all(bodyOf(this.file, node));
        break;
      case 'parameter':
        this.all(node.decorators);
        this.one(node.target);
        this.one(node.initializer);
        break;
      case 'variable':
        this.one(node.target);
        this.one(node.initializer);
        break;
      case 'return':
      case 'await':
      case 'declaration':
      case 'spread':
      case 'throw':
        this.one(node.value);
        break;
      case 'binary':
        this.one(node.left);
        this.one(node.right);
        break;
      case 'method':
        this.all(node.decorators);
        this.one(node.key);
        this.one(node.value);
        break;
      case 'field':
        this.all(node.decorators);
        this.one(node.key);
        this.one(node.initializer);
        break;
      case 'if':
        this.one(node.test);
        this.all(node.consequent);
        this.all(node.alternate);
        break;
      case 'assignment':
        this.one(node.target);
        this.one(node.value);
        break;
      case 'array':
      case 'object-pattern':
      case 'array-pattern':
        this.all(node.elements);
        break;
      case 'unary':
        this.one(node.operand);
        break;
      case 'pattern-element':
        this.one(node.key);
        this.one(node.target);
        this.one(node.initializer);
        break;
      case 'template':
        this.all(node.expressions);
        break;
      case 'jsx':
        this.one(node.tag);
        this.all(node.attributes);
        this.all(node.children);
        break;
      case 'conditional':
        this.one(node.test);
        this.one(node.consequent);
        this.one(node.alternate);
        break;
      case 'class':
        this.all(node.decorators);
        this.one(node.extends);
        this.all(node.members);
        break;
      case 'try':
        this.all(node.body);
        this.one(node.caught);
        this.all(node.handler);
        this.all(node.finalizer);
        break;
      case 'for-of':
      case 'for-in':
        this.one(node.target);
        this.one(node.iterable);
        this.all(node.body);
        break;
      case 'loop':
        if (node.testsLast) this.all(node.body);
        this.all(node.setup);
        this.one(node.test);
        this.one(node.update);
        if (!node.testsLast) this.all(node.body);
        break;
      case 'switch':
        this.one(node.value);
        this.all(node.cases);
        break;
      case 'case':
        this.one(node.test);
        this.all(node.body);
        break;
      case 'block':
      case 'static-block':
      case 'namespace':
        this.all(node.body);
        break;
      case 'enum':
        this.all(node.members);
        break;
      case 'enum-member':
        this.one(node.initializer);
        break;
      case 'import':
        this.one(node.specifier);
        break;
      case 'other':
        this.all(node.children);
        break;
      default:
        kind satisfies 'super' | 'break' | 'continue' | 'interface' | 'type-alias';
    }
    this.ancestors.pop();
  }
}
