import { drafted, needed } from '../../../edits/draft.js';
import { removeLines } from '../../../edits/lists.js';
import { withWrappers } from '../../../edits/nodes.js';
import type { ClassValue } from '../../../evaluate/value.js';
import { ts } from '../../../facts/extract/compiler.js';
import type { Site } from '../../../facts/source-file.js';
import type { Program } from '../../../resolve/program.js';
import type { Repair } from '../../rule.js';
import { addToList, classMetadata } from '../../wiring/repairs/metadata.js';

/** Puts a package's decorator on the class or member at a site. */
export function addDecorator(program: Program, site: Site, specifier: string, name: string): Repair[] {
  return drafted(program, (draft) => {
    const decorator = `@${draft.packageName(site.file, specifier, name)}()`;
    draft.editor(site.file).decorate(draft.node(site), decorator);
    return `Add ${decorator}`;
  });
}

export function addType(program: Program, site: Site, nested: ClassValue): Repair[] {
  return drafted(program, (draft) => {
    needed(
      program.layout.majorVersionOf('class-transformer', site.file.path) !== undefined || usesTransformer(program),
    );
    const decorator = `@${draft.packageName(site.file, 'class-transformer', 'Type')}(() => ${draft.nameOf(site.file, nested)})`;
    draft.editor(site.file).decorate(draft.node(site), decorator);
    return `Add ${decorator}`;
  });
}

function usesTransformer({ files }: Program): boolean {
  return [...files.values()].some(({ facts }) =>
    facts.requests.some(({ specifier }) => specifier === 'class-transformer'),
  );
}

export function addInterface(program: Program, type: ClassValue, name: string): Repair[] {
  return drafted(program, (draft) => {
    const { file } = type;
    // A plain import of an interface does not compile where imports are kept as written.
    needed(!program.layout.settingsOf(file.path).keepsUnusedImports);
    const node = draft.node({ file, span: type.node });
    const { heritageClauses, typeParameters, name: own } = needed(ts.isClassDeclaration(node) && node);
    const last = heritageClauses?.at(-1);
    const end =
      last?.end ?? (typeParameters ? node.getSourceFile().text.indexOf('>', typeParameters.end) + 1 : own?.end);
    const joint = last?.token === ts.SyntaxKind.ImplementsKeyword ? ',' : ' implements';
    draft.editor(file).insert(needed(end), `${joint} ${draft.packageName(file, '@nestjs/common', name)}`);
    return `Declare that ${type.name} implements ${name}`;
  }).map((repair) => ({ ...repair, typesOnly: true }));
}

export function addEach(program: Program, site: Site): Repair[] {
  return drafted(program, (draft) => {
    const decorator = draft.node(site);
    const call = needed(ts.isDecorator(decorator) && ts.isCallExpression(decorator.expression) && decorator.expression);
    const [options] = call.arguments;
    if (options) draft.editor(site.file).add(needed(ts.isObjectLiteralExpression(options) && options), 'each: true');
    else draft.editor(site.file).insert(call.end - 1, '{ each: true }');
    return 'Add each: true';
  });
}

export function dropEntry(program: Program, site: Site): Repair[] {
  return drafted(program, (draft) => {
    const entry = withWrappers(draft.node(site));
    draft.editor(site.file).remove(needed(ts.isArrayLiteralExpression(entry.parent) && entry.parent), entry);
    return 'Remove the repeated entry';
  });
}

export function dropDecorator(program: Program, { file, span }: Site): Repair[] {
  return drafted(program, (draft) => {
    const editor = draft.editor(file);
    const { text } = editor.source;
    editor.replace(removeLines(text, span.pos, span.end + Number(text[span.end] === ' ')), '');
    return 'Remove the repeated decorator';
  });
}

export function listController(program: Program, controller: ClassValue, module: ClassValue): Repair[] {
  return drafted(program, (draft) => {
    // In one file, a class cannot be named before it is declared.
    needed(controller.file !== module.file || controller.node.pos < module.node.pos);
    const metadata = classMetadata(draft, module);
    addToList(draft, metadata, 'controllers', draft.nameOf(metadata.file, controller));
    return `Add ${controller.name} to the controllers of ${module.name}`;
  });
}
