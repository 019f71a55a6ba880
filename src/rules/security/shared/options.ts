import type { Node, Property } from '../../../facts/syntax.js';
import type { FileView } from '../../file-view.js';
import { bindingOf, literalOf, originOf } from '../../shared/bindings.js';
import { branchesTo, isKeptFromProduction, nameGivenBy, words } from '../../shared/surroundings.js';

const NOT_PRODUCTION = /\b(dev|development|test|testing|e2e|local)\b/;

/** The properties that set an option to a value, unless their names or conditions keep them out of production. */
export function settingsOf(view: FileView, key: RegExp, value: boolean): Property[] {
  return view.nodes('property').filter((node) => {
    if (typeof node.key !== 'string' || !key.test(node.key) || literalOf(view, node.value) !== value) return false;
    const ancestors = [...view.ancestorsOf(node)];
    const names = [view.file.path.split('/').at(-1), ...ancestors.map(nameGivenBy)].join(' ');
    return ancestors[0]?.kind === 'object' && !NOT_PRODUCTION.test(words(names)) && !isKeptFromProduction(view, node);
  });
}

/** Whether no condition and no later spread can undo a setting. */
export function alwaysHolds(view: FileView, setting: Property): boolean {
  const object = view.parentOf(setting);
  const isOverridable =
    object?.kind === 'object' && object.properties.some(({ kind, pos }) => kind === 'spread' && pos > setting.pos);
  return !isOverridable && branchesTo(view, setting).length === 0;
}

/** The origins of the calls that are handed a node, directly or through a variable of the file. */
export function receiversOf(view: FileView, node: Node): string[] {
  const callsAround = (inner: Node): string[] =>
    [...view.ancestorsOf(inner)].flatMap((outer) =>
      outer.kind === 'call' || outer.kind === 'new' ? [originOf(view, outer.callee)] : [],
    );
  const variable = [...view.ancestorsOf(node)].find(({ kind }) => kind === 'variable');
  const name = variable && nameGivenBy(variable);
  const uses = view.nodes('identifier').filter((use) => use.name === name && bindingOf(view, use)?.node === variable);
  return [node, ...uses].flatMap(callsAround).filter(Boolean);
}
