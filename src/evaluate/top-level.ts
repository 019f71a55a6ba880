import type { Site, SourceFile } from '../facts/source-file.js';
import type { Declaration } from '../facts/syntax.js';
import { isDeclaration, namesIn, type Target, valueDeclaration } from '../resolve/symbols.js';
import { ALWAYS, NEVER } from './condition.js';
import type { Evaluator } from './evaluator.js';
import { hiddenChangesOf, isAlteredByStatements } from './hidden-changes.js';
import { getMember, setMember } from './members.js';
import { type Binding, Scope } from './scope.js';
import { execute, newFrame } from './statements.js';
import { type EarlyRead, primitive, UNDEFINED, unknown, type Value } from './value.js';

/** The top-level names of one file in one evaluation. */
export class TopLevel {
  private readonly bindings = new Map<string, Binding>();
  private readonly started = new Set<Declaration>();
  private hasRun = false;

  constructor(
    private readonly evaluator: Evaluator,
    private readonly file: SourceFile,
  ) {}

  binding(name: string): Binding | undefined {
    const declarations = this.evaluator.program.symbols.declarationsOf(this.file).get(name);
    const declaration = declarations && valueDeclaration(declarations);
    if (!declaration) return undefined;
    if (!this.hasRun && !this.started.has(declaration) && isAlteredByStatements(this.file, declaration)) this.run();
    this.declare(declaration);
    return this.bindings.get(name);
  }

  /** Runs the whole file from top to bottom, once. */
  run(exploring = false): void {
    if (this.hasRun) return;
    this.hasRun = true;
    const { evaluator, file } = this;
    for (const statement of file.facts.statements) {
      if (statement.kind === 'variable') this.declare(statement, exploring);
      if (isDeclaration(statement)) continue;
      const outcome = evaluator.guarded({ file, pos: statement.pos }, () => {
        evaluator.exploring = exploring;
        execute(evaluator, [statement], new Scope(file), newFrame());
        return UNDEFINED;
      });
      if (outcome.kind === 'unknown') for (const path of file.facts.mutations.atTopLevel) this.distrust(path, outcome);
    }
  }

  private declare(declaration: Declaration, exploring = false): void {
    if (this.started.has(declaration)) return;
    this.started.add(declaration);
    const { evaluator, file } = this;
    const scope = new Scope(file);
    const outcome = evaluator.guarded({ file, pos: declaration.pos }, () => {
      evaluator.exploring = exploring;
      execute(evaluator, [declaration], scope, newFrame());
      return UNDEFINED;
    });
    for (const name of declaration.kind === 'variable' ? namesIn(declaration.target) : [declaration.name]) {
      const finished = outcome.kind === 'unknown' ? undefined : scope.find(name);
      const binding = finished ?? { value: outcome, when: ALWAYS };
      this.bindings.set(name, binding);
      for (const path of hiddenChangesOf(evaluator.program, file, name, binding.value)) {
        this.distrust(path, unknown('dynamic', `${path} is changed elsewhere`));
      }
    }
  }

  /** Allows for changes to a value that the evaluation may never see. */
  private distrust(path: string, rest: Extract<Value, { kind: 'unknown' }>): void {
    const [name = '', key] = path.split('.');
    const binding = this.bindings.get(name);
    if (!binding) return;
    const opened = (value: Value): Value => {
      if (value.kind === 'array') value.items.push({ value: rest, when: ALWAYS, sites: [], many: true });
      else if (value.kind === 'object') value.rest = rest;
      else if (value.kind !== 'class' && value.kind !== 'function') return { ...rest, holds: [value] };
      return value;
    };
    const owner = binding.value;
    if (key === undefined || owner.kind === 'array') binding.value = opened(owner);
    else {
      this.evaluator.guarded(undefined, () => {
        setMember(this.evaluator, owner, key, opened(getMember(this.evaluator, owner, key)));
        return UNDEFINED;
      });
    }
  }
}

/** Reads a name that no block declares: the file's own, an import, or a global. */
export function readName(evaluator: Evaluator, name: string, site: Site): Value {
  if (name === 'undefined') return UNDEFINED;
  const target = evaluator.program.symbols.lookUp(site.file, name);
  if (target) return readTarget(evaluator, target, site);
  return name === 'Infinity' ? primitive(Number.POSITIVE_INFINITY) : evaluator.external('global', name);
}

export function readTarget(evaluator: Evaluator, target: Target, site: Site): Value {
  switch (target.kind) {
    case 'declared':
      return readDeclared(evaluator, target, site);
    case 'namespace':
      return { kind: 'namespace', target };
    case 'external':
      return evaluator.external(target.package, target.path.join('.'));
    default: {
      const { kind, specifier, name } = target;
      const reasons = { absent: 'is not in the repository', unreadable: 'could not be read', data: 'is not code' };
      const subject = kind === 'absent' && name !== '*' ? `${name} from ${specifier}` : specifier;
      const value = unknown(kind === 'data' ? 'external' : kind, `${subject} ${reasons[kind]}`);
      return { ...value, name, key: `${kind}:${specifier}:${name}` };
    }
  }
}

function readDeclared(evaluator: Evaluator, target: Extract<Target, { kind: 'declared' }>, site: Site): Value {
  const { moment, when } = evaluator;
  if (when !== NEVER && evaluator.order?.isTooEarly(target, moment)) {
    const early: EarlyRead = { name: target.name, site, target, moment };
    const declaration = valueDeclaration(target.declarations);
    const isVar = declaration?.kind === 'enum' || (declaration?.kind === 'variable' && declaration.keyword === 'var');
    // Within one file a class is in its temporal dead zone, and the read itself throws.
    const throws = !target.hops.length && !isVar && declaration?.kind === 'declaration';
    const value: Value = { kind: 'primitive', value: undefined, early };
    return throws ? evaluator.misuse(value) : value;
  }
  return (
    evaluator.topLevelOf(target.file).binding(target.name)?.value ??
    unknown('dynamic', `${target.name} has no value that can be followed`)
  );
}
