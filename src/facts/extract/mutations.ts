import type { Call, Expression, Key, Spread } from '../syntax.js';
import type { Lowering } from './lowering.js';

const CHANGING_METHODS = new Set<Key>(
  'push pop shift unshift splice sort reverse fill copyWithin set add delete clear'.split(' '),
);
/** Functions of `Object` and `Reflect` that change their first argument. */
const CHANGING_FUNCTIONS = new Set<Key>(
  'assign defineProperty defineProperties setPrototypeOf set deleteProperty'.split(' '),
);
/** Methods whose result is a part of their receiver. */
const LOOKUP_METHODS = new Set<Key>(['get', 'at', 'find', 'findLast']);

export function noteChangeByCall(cx: Lowering, { callee, args }: Call): void {
  if (callee.kind !== 'member') return;
  const { object, key } = callee;
  if (object.kind === 'identifier' && (object.name === 'Object' || object.name === 'Reflect')) {
    if (CHANGING_FUNCTIONS.has(key)) noteChange(cx, args[0]);
  } else if (CHANGING_METHODS.has(key)) {
    noteChange(cx, object);
  } else if ((key === 'apply' || key === 'call') && object.kind === 'member' && CHANGING_METHODS.has(object.key)) {
    noteChange(cx, args[0]);
  }
}

/** Notes every target of an assignment, which may destructure. A default value has noted its own target. */
export function noteAssignment(cx: Lowering, target: Expression | Spread): void {
  if (target.kind === 'array') for (const element of target.elements) noteAssignment(cx, element);
  else if (target.kind === 'object') for (const property of target.properties) noteAssignment(cx, property.value);
  else if (target.kind === 'spread') noteAssignment(cx, target.value);
  else noteChange(cx, target);
}

export function noteChange(cx: Lowering, changed: Expression | Spread | undefined, property?: string): void {
  const effect = cx.runsLater ? 'inFunctions' : 'atTopLevel';
  switch (changed?.kind) {
    case 'identifier':
      cx.scopes.change({ name: changed.name, effect, property });
      break;
    case 'this':
      if (cx.thisClass !== undefined) cx.staticChanges[effect].add(pathOf(cx.thisClass, property));
      break;
    case 'member':
      noteChange(cx, changed.object, typeof changed.key === 'string' ? changed.key : undefined);
      break;
    case 'call':
      if (changed.callee.kind === 'member' && LOOKUP_METHODS.has(changed.callee.key)) {
        noteChange(cx, changed.callee.object);
      }
      break;
    case 'conditional':
      noteChange(cx, changed.consequent, property);
      noteChange(cx, changed.alternate, property);
      break;
    case 'binary':
      noteChange(cx, changed.left, property);
      noteChange(cx, changed.right, property);
      break;
  }
}

export function pathOf(name: string, property: string | undefined): string {
  return property === undefined ? name : `${name}.${property}`;
}
