import { styleText } from 'node:util';

export type Style = 'bold' | 'dim' | 'red' | 'yellow' | 'blue' | 'green';

/** Makes text safe for a terminal, then styles it. */
export type Paint = (text: string, style?: Style) => string;

const CONTROL = /[\p{Cc}\p{Zl}\p{Zp}\p{Bidi_Control}]/gu;

/** Text from a repository must not move the cursor, start a line of its own or reorder what is shown. */
export function neutralise(text: string): string {
  return text.replaceAll('\t', '  ').replace(CONTROL, '\uFFFD');
}

export function painter(colour: boolean): Paint {
  return (text: string, style?: Style) => (colour && style ? styleText(style, neutralise(text)) : neutralise(text));
}

export function count(amount: number, noun: string): string {
  return `${amount.toLocaleString('en-US')} ${noun}${amount === 1 ? '' : 's'}`;
}
