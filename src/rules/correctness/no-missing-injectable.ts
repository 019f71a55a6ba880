import { constructorOf, lineageOf } from '../../evaluate/classes.js';
import type { ClassValue } from '../../evaluate/value.js';
import type { Parameter } from '../../facts/syntax.js';
import { tokenOf } from '../../frameworks/tokens.js';
import type { Program } from '../../resolve/program.js';
import type { ProjectRule, Report } from '../rule.js';
import { isConstructedByHand, type Mention, mentionsOf } from '../shared/mentions.js';
import { classSite, memberName, named, parametersOf } from '../shared/nest-classes.js';
import { type Registration, registrationsOf, registryOf } from '../shared/registrations.js';
import { allowsUndefined, classOfTarget, targetOfType } from '../shared/written-names.js';
import { lazily } from './repairs/lazily.js';

export const noMissingInjectable: ProjectRule = {
  id: 'correctness/no-missing-injectable',
  severity: 'error',
  description: 'A provider has constructor parameters but no decorator, so Nest passes it nothing.',
  scope: 'model',
  check(program: Program): Iterable<Report> {
    const reports = new Map<string, Report>();
    for (const registration of [...registryOf(program).built.values()].flat()) {
      const { app, provider, type } = registration;
      const owner = lineageOf(app.evaluator, type).classes.find(({ node }) => constructorOf(node));
      if (!owner || reports.has(owner.key) || provider.role === 'module' || hasMetadata(owner)) continue;
      const unfilled = parametersOf(owner).filter((node, index) => isUnfilled(registration, owner, node, index));
      if (unfilled.length && !isDecoratedByCall(program, owner)) {
        reports.set(owner.key, reportOf(program, registration, owner, unfilled));
      }
    }
    return reports.values();
  },
};

/** The compiler records a constructor's types when the class or one of its parameters has any decorator. */
function hasMetadata(type: ClassValue): boolean {
  return type.node.decorators !== undefined || parametersOf(type).some(({ decorators }) => decorators);
}

/** An ancestor's metadata is inherited, and may fill the position. A package's cannot name a class of the repository. */
function isUnfilled({ app, provider, type }: Registration, owner: ClassValue, node: Parameter, index: number): boolean {
  if (node.optional || node.initializer || node.rest || allowsUndefined(node.type)) return false;
  const { evaluator } = app;
  if (provider.dependencies.some((dependency) => dependency.place === index && dependency.owner)) return false;
  const { base } = lineageOf(evaluator, type);
  if (!base) return true;
  const isFromPackage = base.kind === 'external' || base.kind === 'external-call';
  return (
    isFromPackage && classOfTarget(evaluator, targetOfType(evaluator.program, owner.file, node.type)) !== undefined
  );
}

/** As in `Inject(TOKEN)(Service, undefined, 0)`, or in compiled code. */
function isDecoratedByCall(program: Program, type: ClassValue): boolean {
  return mentionsOf(program, type).some(
    ({ file, parent }) => file === type.file && parent?.kind === 'call' && parent.args.length > 1,
  );
}

/** Whether the parameters are meant for other callers than Nest, whose own instance may well do without them. */
function isSpare(program: Program, registration: Registration, owner: ClassValue, unfilled: Parameter[]): boolean {
  const { app, provider, type } = registration;
  if (provider.role !== 'provider') return false;
  const { requested, provided } = registryOf(program);
  const isBuiltByHand = isConstructedByHand(program, type);
  if (isBuiltByHand && !requested.has(provider.token.key)) return true;
  const takesData = unfilled.some((node) => {
    const target = targetOfType(program, owner.file, node.type);
    const wanted = classOfTarget(app.evaluator, target);
    return wanted ? !provided.has(tokenOf(wanted).key) : !target || target.kind === 'declared';
  });
  const isOtherChild = ({ parent }: Mention): boolean => parent?.kind === 'class' && parent !== type.node;
  return takesData && (isBuiltByHand || mentionsOf(program, owner).some(isOtherChild));
}

function reportOf(program: Program, registration: Registration, owner: ClassValue, unfilled: Parameter[]): Report {
  const { provider, type } = registration;
  const names = new Intl.ListFormat('en').format(unfilled.map(memberName));
  const cause =
    owner === type ? `${type.name} has` : `${type.name} inherits its constructor from ${owner.name}, which has`;
  return {
    at: classSite(owner),
    subject: [named(owner)],
    severity: isSpare(program, registration, owner, unfilled) ? 'warning' : undefined,
    message: `${cause} no decorator, so the types of its parameters are not recorded. Nest builds it in ${provider.host.name} without injecting ${names}, and the app boots with ${unfilled.length > 1 ? 'them' : 'it'} undefined.`,
    help: `Add @Injectable() to ${owner.name}.`,
    blame: ({ base }) => ({
      suspects: [
        ...registrationsOf(base, owner).flatMap(({ type: { file, node } }) =>
          (node.decorators ?? []).map((span) => ({ file, span })),
        ),
        ...unfilled.map((span) => ({ file: owner.file, span })),
        ...provider.sites,
      ],
    }),
    repairs: lazily(({ addDecorator }, { program: edited }) =>
      addDecorator(edited, classSite(owner), '@nestjs/common', 'Injectable'),
    ),
  };
}
