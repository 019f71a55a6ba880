import { lineageOf } from '../../../evaluate/classes.js';
import { type AppliedDecorator, decoratorsOf } from '../../../evaluate/decorators.js';
import type { Evaluator } from '../../../evaluate/evaluator.js';
import { alternativesOf, type ClassValue, type Value } from '../../../evaluate/value.js';
import type { Site } from '../../../facts/source-file.js';
import { walk } from '../../../facts/walk.js';
import { inheritedDecoratorsOf } from '../../../frameworks/nest/endpoints/handlers.js';
import { methodsOf } from '../../../frameworks/nest/enhancers.js';
import type { NestApp } from '../../../frameworks/nest/model.js';
import { nestModelOf } from '../../../frameworks/nest/nest-model.js';
import type { Program } from '../../../resolve/program.js';
import type { Report } from '../../rule.js';
import { isExtended } from '../../shared/mentions.js';
import { allNestClasses, classSite, declaresMember, named } from '../../shared/nest-classes.js';
import { isRequested } from '../../shared/registrations.js';
import { ownPropertyName } from '../../shared/written-names.js';

export interface EnhancerKind {
  name: 'Guard' | 'Pipe' | 'Interceptor' | 'Filter';
  method: string;
  /** What happens when one without the method is bound. */
  consequence: string;
}

interface Binding {
  /** In lower case. */
  kind: string;
  type: ClassValue;
  evaluator: Evaluator;
  site: Site;
}

const BINDS = /^(?:@nestjs\/common:Use|useGlobal|APP_)(guard|pipe|interceptor|filter)s?$/i;
const TAKES_PIPES = /^@nestjs\/common:(Body|Query|Param|UploadedFiles?)$/;

function bindingsIn({ evaluator, modules, root }: NestApp): Binding[] {
  const bind = (how: string, values: readonly Value[], site: Site): Binding[] => {
    const kind = TAKES_PIPES.test(how) ? 'pipe' : BINDS.exec(how)?.[1]?.toLowerCase();
    return (kind ? values : []).flatMap(alternativesOf).flatMap(({ value }) => {
      const type = value.kind === 'object' ? value.instanceOf : value;
      return kind && type?.kind === 'class' ? [{ kind, type, evaluator, site }] : [];
    });
  };
  const consumers = modules.flatMap((module) => module.consumers);
  const decorators = [...new Set(consumers.flatMap((consumer) => consumer.class ?? []))]
    .flatMap((type) => everyDecoratorOf(evaluator, type))
    .filter(({ id }) => BINDS.test(id) || TAKES_PIPES.test(id));
  return [
    ...decorators.flatMap(({ id, args, site }) => bind(id, args, site)),
    ...(root?.calls ?? []).flatMap(({ method, args, site }) => bind(method, args, site)),
    ...consumers.flatMap(({ role, token, definition, sites, host }) => {
      if (role !== 'global-enhancer' || !definition) return [];
      const values = ['useClass', 'useValue'].map((key) => evaluator.member(definition, key));
      return bind(token.name, values, sites[0] ?? host.site);
    }),
  ];
}

function everyDecoratorOf(evaluator: Evaluator, type: ClassValue): AppliedDecorator[] {
  const onMethods = methodsOf(evaluator, type).flatMap(({ owner, method }) =>
    method.decorators
      ? [method, ...method.value.parameters].flatMap((node) => decoratorsOf(evaluator, owner, node))
      : [],
  );
  return [...inheritedDecoratorsOf(evaluator, type), ...onMethods];
}

function allBindings(program: Program): Binding[] {
  return nestModelOf(program).apps.flatMap(bindingsIn);
}

/** False if anything could supply it: an unseen parent, a decorator that is not Nest's, or an assignment. */
function lacksMethod(evaluator: Evaluator, type: ClassValue, method: string): boolean {
  const { classes, base } = lineageOf(evaluator, type);
  if (base || declaresMember(evaluator, type, method)) return false;
  return classes.every((owner) => {
    const nestOwn = decoratorsOf(evaluator, owner).filter(({ id }) => id.startsWith('@nestjs/common:'));
    let maySupply = nestOwn.length < (owner.node.decorators?.length ?? 0);
    walk(owner.file, owner.node.members, (node) => {
      maySupply ||= node.kind === 'assignment' && ownPropertyName(node.target) === method;
      maySupply ||= node.kind === 'call' && node.args[0]?.kind === 'this';
    });
    return !maySupply;
  });
}

/** An error for a class that an app binds as this kind of enhancer, and a hint for one that only looks like it. */
export function reportMissingMethod(program: Program, { name, method, consequence }: EnhancerKind): Report[] {
  const kind = name.toLowerCase();
  const reports = new Map<string, Report | undefined>();
  const about = (type: ClassValue): Pick<Report, 'at' | 'subject' | 'help'> => ({
    at: classSite(type),
    subject: [named(type)],
    help: `Add ${method}() to ${type.name}.`,
  });
  for (const { type, evaluator, site, kind: boundAs } of program.derive(allBindings)) {
    if (boundAs !== kind || reports.has(type.key)) continue;
    const report: Report = {
      ...about(type),
      message: `${type.name} is bound as ${name === 'Interceptor' ? 'an' : 'a'} ${kind} but has no ${method} method. ${consequence}`,
      blame: () => ({ suspects: [classSite(type), site] }),
    };
    reports.set(type.key, lacksMethod(evaluator, type, method) ? report : undefined);
  }
  for (const { type, evaluator, kind: declaredAs } of allNestClasses(program)) {
    const looksLikeOne = name === 'Filter' ? declaredAs === 'filter' : type.name.endsWith(name);
    if (!looksLikeOne || reports.has(type.key) || type.node.abstract || !lacksMethod(evaluator, type, method)) continue;
    if (isRequested(program, type) || isExtended(program, type)) continue;
    const message = `${type.name} has no ${method} method, so it will not work as the ${kind} that it appears to be.`;
    reports.set(type.key, { ...about(type), message, severity: 'info' });
  }
  return [...reports.values()].filter((report) => report !== undefined);
}
