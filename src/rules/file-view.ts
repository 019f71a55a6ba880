import type { Site, SourceFile } from '../facts/source-file.js';
import type { Node, Span } from '../facts/syntax.js';
import { walk } from '../facts/walk.js';

/** The node types that can have a given kind. */
export type NodeOf<Kind extends Node['kind'], Candidate = Node> = Candidate extends { kind: infer Kinds }
  ? Kind extends Kinds
    ? Candidate
    : never
  : never;

/** One file as rules see it. All of them share a single walk, made when the first asks for nodes. */
export class FileView {
  private index: { byKind: Map<string, Node[]>; parents: Map<Node, Node | undefined> } | undefined;

  constructor(readonly file: SourceFile) {}

  /** Every node of a kind, function bodies included, in source order. */
  nodes<Kind extends Node['kind']>(kind: Kind): readonly NodeOf<Kind>[] {
    return (this.indexed().byKind.get(kind) ?? []) as NodeOf<Kind>[];
  }

  parentOf(node: Node): Node | undefined {
    return this.indexed().parents.get(node);
  }

  /** From the parent outwards. */
  *ancestorsOf(node: Node): Iterable<Node> {
    for (let parent = this.parentOf(node); parent; parent = this.parentOf(parent)) yield parent;
  }

  site(span: Span): Site {
    return { file: this.file, span };
  }

  private indexed(): NonNullable<FileView['index']> {
    if (this.index) return this.index;
    const byKind = new Map<string, Node[]>();
    const parents = new Map<Node, Node | undefined>();
    walk(this.file, this.file.facts.statements, (node, ancestors) => {
      const nodes = byKind.get(node.kind);
      if (nodes) nodes.push(node);
      else byKind.set(node.kind, [node]);
      parents.set(node, ancestors.at(-1));
    });
    this.index = { byKind, parents };
    return this.index;
  }
}
