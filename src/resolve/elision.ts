import type { ImportBinding, ModuleRequest } from '../facts/file-facts.js';
import type { SourceFile } from '../facts/source-file.js';
import type { ClassNode, Node, Parameter, TypeNode } from '../facts/syntax.js';
import { walk } from '../facts/walk.js';
import type { CompilerSettings } from './layout.js';
import type { Program } from './program.js';
import { type Target, valueDeclaration } from './symbols.js';

export interface Load {
  request: ModuleRequest;
  file: SourceFile;
}

/** The files that a file loads as it starts, in order, once tsc has dropped the imports that only types use. */
export function loadsOf(program: Program, file: SourceFile): Load[] {
  const cache = program.derive(newLoadCache);
  let loads = cache.get(file);
  if (!loads) {
    loads = findLoads(program, file);
    cache.set(file, loads);
  }
  return loads;
}

function newLoadCache(): Map<SourceFile, Load[]> {
  return new Map();
}

function findLoads(program: Program, file: SourceFile): Load[] {
  const settings = program.layout.settingsOf(file.path);
  const keepsAll = settings.keepsUnusedImports || /\.[cm]?jsx?$/.test(file.path);
  let inMetadata: Set<string> | undefined;

  const survives = (request: ModuleRequest, binding: ImportBinding): boolean => {
    if (binding.typeOnly) return false;
    if (request.kind === 'reexport') return existsAtRunTime(program.symbols.exportOf(file, binding.local), settings);
    inMetadata ??= namesInMetadata(file, settings);
    const used =
      binding.usedAsValue ||
      inMetadata.has(binding.local) ||
      file.facts.exports.some((entry) => entry.local === binding.local && !entry.typeOnly);
    return used && existsAtRunTime(program.symbols.lookUp(file, binding.local), settings);
  };

  return file.facts.requests.flatMap((request) => {
    if (request.kind === 'dynamic' || request.typeOnly) return [];
    const loaded = program.importedFile(file, request.specifier);
    if (!loaded) return [];
    const isBare = !request.bindings.length && !request.emptyClause;
    const kept = keepsAll || isBare || request.bindings.some((entry) => survives(request, entry));
    return kept ? [{ request, file: loaded }] : [];
  });
}

function existsAtRunTime(target: Target | undefined, settings: CompilerSettings): boolean {
  if (target?.kind !== 'declared') return true;
  const declaration = valueDeclaration(target.declarations);
  return declaration !== undefined && !(declaration.kind === 'enum' && declaration.const && !settings.isolatedModules);
}

function namesInMetadata(file: SourceFile, settings: CompilerSettings): Set<string> {
  const names = new Set<string>();
  if (settings.emitDecoratorMetadata === false) return names;
  const note = (node: Node): void => {
    for (const type of node.kind === 'class' ? typesInMetadata(node) : []) {
      const name = soleName(type, settings.strictNullChecks === true);
      if (name) names.add(name);
    }
  };
  if (file.facts.hasInnerClass) walk(file, file.facts.statements, note);
  else for (const statement of file.facts.statements) if (statement.kind === 'declaration') note(statement.value);
  return names;
}

function typesInMetadata(node: ClassNode): (TypeNode | undefined)[] {
  const typeOf = ({ type, rest }: Parameter): TypeNode | undefined =>
    rest && type?.form === 'array' ? type.element : type;
  return node.members.flatMap((member) => {
    if (member.kind === 'static-block') return [];
    if (member.kind === 'field') return member.decorators ? [member.type] : [];
    const { parameters, returnType } = member.value;
    const decorated =
      (member.role === 'constructor' ? node.decorators : member.decorators) ??
      parameters.find((parameter) => parameter.decorators);
    return decorated ? [...parameters.map(typeOf), returnType] : [];
  });
}

/** The one name that the metadata for a type mentions, if any. */
function soleName(type: TypeNode | undefined, strictNullChecks: boolean): string | undefined {
  if (type?.form === 'reference') return type.from ? undefined : type.name[0];
  if (type?.form !== 'union' && type?.form !== 'intersection') return undefined;
  const members = type.types.filter((member) => !isErasedFromUnion(member, strictNullChecks));
  const names = new Set(members.map((member) => soleName(member, strictNullChecks)));
  return names.size === 1 ? [...names][0] : undefined;
}

export function isErasedFromUnion(type: TypeNode, strictNullChecks: boolean): boolean {
  if (type.form !== 'keyword') return false;
  return type.name === 'never' || (!strictNullChecks && (type.name === 'null' || type.name === 'undefined'));
}
