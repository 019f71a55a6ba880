import { type Draft, needed, type Origin } from '../../../edits/draft.js';
import { propertyOf } from '../../../edits/nodes.js';
import type { Single } from '../../../evaluate/value.js';
import { ts } from '../../../facts/extract/compiler.js';
import type { SourceFile } from '../../../facts/source-file.js';
import type { Provider } from '../../../frameworks/nest/model.js';

export function common(draft: Draft, file: SourceFile, name: string): string {
  return draft.packageName(file, '@nestjs/common', name);
}

export function forwardRefTo(draft: Draft, file: SourceFile, code: string): string {
  return `${common(draft, file, 'forwardRef')}(() => ${code})`;
}

/** A class of the repository or of a package, as `file` can name it. */
export function className(draft: Draft, file: SourceFile, value: Single): string {
  if (value.kind === 'external') return draft.packageName(file, value.package, needed(/^\w+$/.exec(value.name)?.[0]));
  const type = needed(value.kind === 'class' && value);
  const declared = [...draft.program.symbols.declarationsOf(type.file)].find(([, declarations]) =>
    declarations.some((declaration) => declaration.kind === 'declaration' && declaration.value === type.node),
  );
  return draft.nameOf(file, { file: type.file, name: needed(declared)[0] });
}

export function originIn({ program }: Draft, file: SourceFile): Origin {
  return { program, file, pathOf: (path) => path };
}

/** A provider's token, written as its own module writes it. */
export function tokenName(draft: Draft, file: SourceFile, { token, definition }: Provider): string {
  const site = definition?.site;
  if (!site || token.kind === 'class') return className(draft, file, token.value);
  const object = draft.node(site);
  const property = needed(ts.isObjectLiteralExpression(object) && propertyOf(object, 'provide'));
  const value = needed(ts.isPropertyAssignment(property) && property.initializer);
  const isComputed = ts.findAncestor(object, ts.isArrowFunction) !== undefined;
  if (isComputed && token.kind === 'text') return draft.editor(file).quoted(token.name);
  return draft.copy(originIn(draft, site.file), value, file);
}
