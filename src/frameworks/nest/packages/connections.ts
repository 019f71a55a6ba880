import {
  alternativesOf,
  array,
  type Invocation,
  type Item,
  isOpaque,
  item,
  type Native,
  primitive,
  textOf,
  UNDEFINED,
  type Value,
} from '../../../evaluate/value.js';
import { factoryProvider, option, orElse } from './describe.js';

export type TokenFor = (invocation: Invocation, name: Value | undefined) => Value;

export function ofFirstArgument(tokenFor: TokenFor): Native {
  return (invocation) => tokenFor(invocation, invocation.args[0]);
}

/** The tokens of a connection. A name that cannot be read may be absent, so the default is among them. */
export function connectionTokens(invocation: Invocation, name: Value | undefined, tokenFor: TokenFor): Value[] {
  const mayBeAbsent = alternativesOf(name ?? UNDEFINED).some(({ value }) => isOpaque(value));
  return [tokenFor(invocation, name), ...(mayBeAbsent ? [tokenFor(invocation, undefined)] : [])];
}

/** Picks by a connection that is given as a name, or as options with a name. */
export function byConnection(
  invocation: Invocation,
  connection: Value | undefined,
  byDefault: Value,
  named: (name: Value) => Value,
): Value {
  const { evaluator } = invocation;
  const given = evaluator.each(connection ?? UNDEFINED, (single) =>
    single.kind === 'object' ? option(invocation, single, 'name') : single,
  );
  return evaluator.each(orElse(invocation, given, primitive('default')), (single) =>
    textOf(single) === 'default' ? byDefault : named(single),
  );
}

/** Makes the first of a feature's providers need its connection. All of them do, but one finding says enough. */
export function needing(offers: readonly Item[], connection: Value): Item[] {
  return offers.slice(0, 1).map((entry) => ({
    ...entry,
    value: factoryProvider(entry.value, array([item(connection, ...entry.sites)])),
  }));
}
