import { constructorOf, lineageOf } from '../../evaluate/classes.js';
import { decoratorsOf } from '../../evaluate/decorators.js';
import type { Evaluator } from '../../evaluate/evaluator.js';
import type { ClassValue } from '../../evaluate/value.js';
import type { Site, SourceFile } from '../../facts/source-file.js';
import type { ClassNode, Field, Method, Parameter } from '../../facts/syntax.js';
import { ambientEvaluator, classesIn } from '../../frameworks/nest/declared-modules.js';
import { type Handler, handlersOf } from '../../frameworks/nest/endpoints/handlers.js';
import { importsPackage, type Program } from '../../resolve/program.js';
import type { Named } from '../rule.js';

export type ClassKind = 'controller' | 'resolver' | 'gateway' | 'module' | 'filter' | 'injectable';

/** A class that Nest can build, as the ambient evaluator sees it. */
export interface NestClass {
  type: ClassValue;
  kind: ClassKind;
  evaluator: Evaluator;
}

/** In order of precedence, for a class that has several. */
const KINDS: readonly [id: string, ClassKind][] = [
  ['@nestjs/common:Controller', 'controller'],
  ['@nestjs/graphql:Resolver', 'resolver'],
  ['@nestjs/websockets:WebSocketGateway', 'gateway'],
  ['@nestjs/common:Module', 'module'],
  ['@nestjs/common:Catch', 'filter'],
  ['@nestjs/common:Injectable', 'injectable'],
];

/** Each lifecycle hook, with its interface. */
export const LIFECYCLE_HOOKS: ReadonlyMap<unknown, string> = new Map([
  ['onModuleInit', 'OnModuleInit'],
  ['onApplicationBootstrap', 'OnApplicationBootstrap'],
  ['onModuleDestroy', 'OnModuleDestroy'],
  ['beforeApplicationShutdown', 'BeforeApplicationShutdown'],
  ['onApplicationShutdown', 'OnApplicationShutdown'],
]);

/** A file's top-level Nest classes. An undecorated class with routes is a controller: others inherit them. */
export function nestClassesIn(program: Program, file: SourceFile): NestClass[] {
  return ambientEvaluator(program).memo(findNestClasses, file);
}

export function allNestClasses(program: Program): NestClass[] {
  return [...program.files.values()].flatMap((file) => nestClassesIn(program, file));
}

function findNestClasses(evaluator: Evaluator, file: SourceFile): NestClass[] {
  if (file.facts.problem || importsPackage(file, '@angular')) return [];
  return classesIn(evaluator, file).flatMap((type) => {
    const ids = decoratorsOf(evaluator, type).map(({ id }) => id);
    const kind =
      KINDS.find(([id]) => ids.includes(id))?.[1] ?? (ownRoutesOf(evaluator, type).length ? 'controller' : undefined);
    return kind ? [{ type, kind, evaluator }] : [];
  });
}

/** The HTTP handlers that a class declares itself. */
export function ownRoutesOf(evaluator: Evaluator, type: ClassValue): Handler[] {
  if (!methodsIn(type.node).some(({ decorators }) => decorators)) return [];
  return handlersOf(evaluator, type).filter(({ kind, owner }) => kind === 'http' && owner === type);
}

export function methodsIn({ members }: ClassNode): Method[] {
  return members.filter((member): member is Method => member.kind === 'method' && member.role === 'method');
}

export function parametersOf({ node }: ClassValue): Parameter[] {
  return constructorOf(node)?.value.parameters ?? [];
}

/** The constructor's parameters, and the properties that a decorator injects. */
export function injectionPointsOf(evaluator: Evaluator, type: ClassValue): (Parameter | Field)[] {
  const fields = type.node.members.filter(
    (member): member is Field =>
      member.kind === 'field' && decoratorsOf(evaluator, type, member).some(({ id }) => id.includes(':Inject')),
  );
  return [...parametersOf(type), ...fields];
}

export function memberName(node: Parameter | Field | Method): string {
  if (node.kind === 'parameter') return node.target.kind === 'identifier' ? node.target.name : '{…}';
  return typeof node.key === 'string' ? node.key : '[computed]';
}

/** Whether a class or one of its ancestors in the repository declares an instance member. */
export function declaresMember(evaluator: Evaluator, type: ClassValue, name: unknown): boolean {
  return lineageOf(evaluator, type).classes.some(
    (owner) =>
      owner.node.members.some((member) => member.kind !== 'static-block' && member.key === name && !member.static) ||
      parametersOf(owner).some((node) => (node.accessibility ?? node.readonly) && memberName(node) === name),
  );
}

export function named({ name, file }: ClassValue): Named {
  return { name, file };
}

export function classSite({ file, node }: ClassValue): Site {
  return { file, span: node };
}
