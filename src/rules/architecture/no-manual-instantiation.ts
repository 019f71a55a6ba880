import { lineageOf } from '../../evaluate/classes.js';
import type { ClassValue } from '../../evaluate/value.js';
import type { SourceFile } from '../../facts/source-file.js';
import type { Node } from '../../facts/syntax.js';
import { scopeOf } from '../../frameworks/nest/dependencies.js';
import { importsPackage, type Program } from '../../resolve/program.js';
import type { Target } from '../../resolve/symbols.js';
import type { FileView } from '../file-view.js';
import type { LinkedRule, Options, Report } from '../rule.js';
import { declaresMember, methodsIn, nestClassesIn } from '../shared/nest-classes.js';
import { targetOfName } from '../shared/written-names.js';

/** Nest takes instances of these wherever it takes their classes. */
const ENHANCER_METHODS = ['canActivate', 'intercept', 'transform', 'catch'];

export const noManualInstantiation: LinkedRule = {
  id: 'architecture/no-manual-instantiation',
  severity: 'warning',
  description: 'A class that Nest builds makes its own instance of an injectable class.',
  scope: 'linked',
  options: { excludeClasses: [] },
  *check(view: FileView, program: Program, { excludeClasses }: Options): Iterable<Report> {
    const { file } = view;
    const hosts = nestClassesIn(program, file).filter(({ kind }) => kind !== 'module');
    if (!hosts.length || !namesInjectable(program, file, hosts.length)) return;
    for (const node of view.nodes('new')) {
      const built = injectableBehind(program, targetOfName(program, file, node.callee));
      const host = hosts.find(({ type }) => type.node.pos <= node.pos && node.end <= type.node.end)?.type;
      if (!built || !host || host === built || [...view.ancestorsOf(node)].some(handsToNest)) continue;
      if (Array.isArray(excludeClasses) && excludeClasses.includes(built.name)) continue;
      yield {
        at: view.site(node),
        // Arguments suggest an instance that is set up for one job, which the injector could not supply.
        severity: node.args.length ? 'info' : undefined,
        message: `${host.name} builds ${built.name} with new. That instance is not the one that Nest shares, its lifecycle hooks do not run, and tests cannot replace it.`,
        help: `Inject ${built.name}, or drop its @Injectable() if it is a plain class.`,
      };
    }
  },
};

function namesInjectable(program: Program, file: SourceFile, ownClasses: number): boolean {
  if (ownClasses > 1) return true;
  return file.facts.requests.some(({ bindings }) =>
    bindings.some(({ local, usedAsValue }) => {
      const target = usedAsValue && program.symbols.lookUp(file, local);
      return target && (target.kind === 'namespace' || injectableBehind(program, target));
    }),
  );
}

function injectableBehind(program: Program, target: Target | undefined): ClassValue | undefined {
  if (target?.kind !== 'declared' || !importsPackage(target.file, '@nestjs')) return undefined;
  const found = nestClassesIn(program, target.file).find(({ type }) => type.name === target.name);
  if (!found || found.kind === 'module' || found.kind === 'filter') return undefined;
  const { type, evaluator } = found;
  const { classes, base } = lineageOf(evaluator, type);
  // A class with no methods is a record, whatever its decorator says.
  if (!base && !classes.some(({ node }) => methodsIn(node).length)) return undefined;
  const isLoggerOrError = base?.kind === 'external' && /(Logger|Error|Exception)$/.test(base.name);
  const isEnhancer = ENHANCER_METHODS.some((name) => declaresMember(evaluator, type, name));
  return isLoggerOrError || isEnhancer || scopeOf(evaluator, type) === 'transient' ? undefined : type;
}

function handsToNest(node: Node): boolean {
  return (
    node.kind === 'decorator' || (node.kind === 'property' && (node.key === 'useFactory' || node.key === 'useValue'))
  );
}
