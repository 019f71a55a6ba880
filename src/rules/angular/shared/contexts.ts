import type { FileFacts } from '../../../facts/file-facts.js';
import type { Site, SourceFile } from '../../../facts/source-file.js';
import type { Call, ClassNode, Decorator, Field, FunctionNode, Method, Node } from '../../../facts/syntax.js';
import { walk } from '../../../facts/walk.js';
import { angularModelOf } from '../../../frameworks/angular/angular-model.js';
import { angularFiles, lastNameOf } from '../../../frameworks/angular/mentions.js';
import type { Program } from '../../../resolve/program.js';
import { FileView } from '../../file-view.js';
import { originOf } from '../../shared/bindings.js';
import { angularNameOf, targetOf } from './context-calls.js';
import { alwaysRuns, contains, suspensionBefore } from './control-flow.js';

const HOOK = /^ng(OnInit|OnChanges|OnDestroy|DoCheck|After(Content|View)(Init|Checked))$/;
/** The router gives a context to a function, but not to the method of a class. */
const ROUTER_METHOD = /^(can(Activate|ActivateChild|Deactivate|Match|Load)|resolve)$/;
const SCHEDULER = /^global:(setTimeout|setInterval|queueMicrotask|requestAnimationFrame|requestIdleCallback)$/;
const CALLS_LATER = /^(then|catch|finally|addEventListener)$/;
const ANGULAR_CALLS_LATER = /^(effect|after\w*Render\w*)$/;
/** These run a callback at once or later, and never give it a context of its own. */
const CALLS_PLAINLY = /^(subscribe|forEach|map|flatMap|filter|find|some|every|reduce)$/;

/** Why some code runs outside an injection context. */
export interface Outside {
  /** A phrase that follows "is called". */
  where: string;
  /** False when only some paths lead there. */
  certain: boolean;
  /** What puts it there. */
  causes: Site[];
}

/** A top-level function that has whatever context its caller has. */
export interface Helper {
  helper: string;
}

// Base and head share the facts of every unchanged file.
const membersByFile = new WeakMap<FileFacts, Set<string>>();

function membersNamedIn(file: SourceFile): Set<string> {
  const known = membersByFile.get(file.facts);
  if (known) return known;
  const names = new Set<string>();
  walk(file, file.facts.statements, (node) => {
    if (node.kind === 'member' && typeof node.key === 'string') names.add(node.key);
  });
  membersByFile.set(file.facts, names);
  return names;
}

/** Tells where code certainly runs outside an injection context. Any doubt gives undefined. */
export class Contexts {
  private readonly views = new Map<SourceFile, FileView>();
  private readonly methods = new Map<Node, Outside | undefined>();

  constructor(private readonly program: Program) {}

  viewOf(file: SourceFile): FileView {
    const view = this.views.get(file) ?? new FileView(file);
    this.views.set(file, view);
    return view;
  }

  at(view: FileView, node: Node): Outside | Helper | undefined {
    for (const outer of view.ancestorsOf(node)) {
      if (outer.kind === 'try' && outer.handler && outer.body.some((part) => contains(part, node))) return undefined;
      if (outer.kind === 'field' && !outer.static) return undefined;
      if (outer.kind === 'function') return this.inFunction(view, node, outer);
    }
    return { where: 'while its file loads', certain: true, causes: [] };
  }

  private inFunction(view: FileView, node: Node, fn: FunctionNode): Outside | Helper | undefined {
    const suspension = suspensionBefore(view, node, fn);
    const late = suspension && {
      where: 'after an await',
      certain: suspension.always,
      causes: [view.site(suspension.at)],
    };
    if (late?.certain || fn.generator) return late;
    const parent = view.parentOf(fn);
    // `ref ?? inject(DestroyRef)` is how a function serves callers on both sides.
    const dependsOnCaller = fn.parameters.length > 0 && !alwaysRuns(view, node, fn);
    if (parent?.kind === 'method' || parent?.kind === 'field') {
      const isHook = typeof parent.key === 'string' && HOOK.test(parent.key);
      return (dependsOnCaller && !isHook ? undefined : this.inMethod(view, parent)) ?? late;
    }
    const name = parent && !view.parentOf(parent) ? declaredName(parent) : undefined;
    if (name) return late ?? (alwaysRuns(view, node, fn) ? { helper: name } : undefined);
    // An observer's `next` and `error` are callbacks too.
    const observer = parent?.kind === 'property' ? view.parentOf(parent) : undefined;
    const call = observer ? view.parentOf(observer) : parent;
    if (call?.kind !== 'call' || (observer && lastNameOf(call.callee) !== 'subscribe')) return late;
    return this.inCallback(view, call, fn) ?? late;
  }

  private inCallback(view: FileView, call: Call, fn: FunctionNode): Outside | undefined {
    const name = lastNameOf(call.callee) ?? '';
    const isMethod = call.callee.kind === 'member';
    const origin = originOf(view, call.callee);
    const isLater =
      SCHEDULER.test(origin) ||
      (isMethod && CALLS_LATER.test(name)) ||
      ANGULAR_CALLS_LATER.test(angularNameOf(this.program, view, call) ?? '');
    if (isLater)
      return {
        where: `in a callback of ${name}`,
        certain: true,
        causes: [view.site({ pos: call.callee.end, end: fn.pos })],
      };
    const isPlain = call.callee === fn || (isMethod && CALLS_PLAINLY.test(name)) || origin.startsWith('rxjs');
    // `defer` and the like run when someone subscribes, which a constructor may do.
    const isUsedHere = call.callee === fn || !origin.startsWith('rxjs') || this.isSubscribed(view, call);
    const outer = isPlain && isUsedHere ? this.at(view, call) : undefined;
    return outer && 'where' in outer ? outer : undefined;
  }

  private isSubscribed(view: FileView, call: Call): boolean {
    for (const outer of view.ancestorsOf(call)) {
      if (outer.kind === 'member' && outer.key === 'subscribe') return true;
      if (outer.kind !== 'call' && outer.kind !== 'member') break;
    }
    return false;
  }

  private inMethod(view: FileView, member: Method | Field): Outside | undefined {
    if (!this.methods.has(member)) {
      this.methods.set(member, undefined);
      this.methods.set(member, this.judgeMethod(view, member));
    }
    return this.methods.get(member);
  }

  /** A method is outside when something outside calls it, and nothing that may have a context does. */
  private judgeMethod(view: FileView, member: Method | Field): Outside | undefined {
    const { key } = member;
    const owner = view.parentOf(member);
    if (typeof key !== 'string' || key === 'constructor' || owner?.kind !== 'class') return undefined;
    const isHook = HOOK.test(key);
    const base = owner.extends && targetOf(this.program, view, owner.extends);
    if (!isHook && owner.extends && base?.kind !== 'declared') return undefined;

    const isPrivate = member.accessibility === 'private' || key.startsWith('#');
    const related = isPrivate ? [view.file] : this.program.withImporters([view.file]);
    const others = isPrivate || isHook ? [] : this.program.derive(angularFiles);
    const files = new Set([...related, ...others, ...(base?.kind === 'declared' ? [base.file] : [])]);
    const isAccessor = member.kind === 'method' && member.role !== 'method';
    const callers: Outside[] = [];
    for (const file of files) {
      if (!membersNamedIn(file).has(key)) continue;
      const other = this.viewOf(file);
      for (const use of other.nodes('member')) {
        if (use.key !== key) continue;
        const call = other.parentOf(use);
        const context = isAccessor || (call?.kind === 'call' && call.callee === use) ? this.at(other, use) : undefined;
        if (!context || 'helper' in context || !context.certain) return undefined;
        const isOwn = use.object.kind === 'this' ? other === view : namesClass(this.program, file, view.file);
        if (isOwn) callers.push({ ...context, causes: [other.site(use), ...context.causes] });
      }
    }
    const head = view.site({ pos: member.pos, end: member.pos + 1 });
    if (this.isCalledByAngular(view, owner, member, key)) return { where: `in ${key}`, certain: true, causes: [head] };
    const [caller] = callers;
    return caller && { ...caller, where: `in ${key}, which is called ${caller.where}` };
  }

  private isCalledByAngular(view: FileView, owner: ClassNode, member: Method | Field, key: string): boolean {
    const namesOf = (decorators: readonly Decorator[] = []): (string | undefined)[] =>
      decorators.map(({ expression }) =>
        expression.kind === 'call' ? angularNameOf(this.program, view, expression) : undefined,
      );
    const kinds = namesOf(owner.decorators);
    if (member.static) return false;
    if (ROUTER_METHOD.test(key) && angularModelOf(this.program).apps.some((app) => app.routeClasses.has(owner)))
      return true;
    if (kinds.includes('Pipe') && key === 'transform') return true;
    if (!kinds.includes('Component') && !kinds.includes('Directive'))
      return key === 'ngOnDestroy' && kinds.some(Boolean);
    if (HOOK.test(key) || namesOf(member.decorators).some(Boolean)) return true;
    if (member.accessibility === 'private' || key.startsWith('#')) return false;
    let isInTemplate = false;
    walk(view.file, owner.decorators ?? [], (node) => {
      isInTemplate ||= node.kind === 'property' && node.key === 'templateUrl';
      isInTemplate ||= node.kind === 'literal' && String(node.value).includes(`${key}(`);
    });
    return isInTemplate;
  }
}

function declaredName(node: Node): string | undefined {
  if (node.kind === 'declaration') return node.name;
  return node.kind === 'variable' && node.target.kind === 'identifier' ? node.target.name : undefined;
}

/** Whether a file imports something that another declares, so that a method of the same name is likely that one's. */
function namesClass({ symbols }: Program, file: SourceFile, declaring: SourceFile): boolean {
  const isFrom = ({ local }: { local: string }): boolean => {
    const target = symbols.lookUp(file, local);
    return target?.kind === 'declared' && target.file === declaring;
  };
  return file === declaring || file.facts.requests.some(({ bindings }) => bindings.some(isFrom));
}
