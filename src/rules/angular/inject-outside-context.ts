import type { SourceFile } from '../../facts/source-file.js';
import type { Call } from '../../facts/syntax.js';
import { angularModelOf } from '../../frameworks/angular/angular-model.js';
import { angularFiles, lastNameOf } from '../../frameworks/angular/mentions.js';
import type { Program } from '../../resolve/program.js';
import type { FileView } from '../file-view.js';
import type { Named, ProjectRule, Report } from '../rule.js';
import { angularNameOf, candidatesIn, NEEDS_CONTEXT, needsContext, targetOf } from './shared/context-calls.js';
import { Contexts, type Outside } from './shared/contexts.js';

/** A call that throws without an injection context. */
interface Need {
  view: FileView;
  call: Call;
  /** The function of Angular's that throws. */
  api: string;
  /** For a call to a helper: the need inside it. */
  inner?: Need;
}

export const injectOutsideContext: ProjectRule = {
  id: 'angular/inject-outside-context',
  severity: 'error',
  description: 'inject(), or a function that relies on it, is called where there is no injection context (NG0203).',
  scope: 'project',
  *check(program) {
    const contexts = new Contexts(program);
    const needs = program.derive(angularFiles).flatMap((file) =>
      candidatesIn(file).flatMap((call): Need[] => {
        const view = contexts.viewOf(file);
        const api = angularNameOf(program, view, call);
        return api && needsContext(api, call) ? [{ view, call, api }] : [];
      }),
    );
    const followed = new Set<string>();
    for (const need of needs) {
      const { file } = need.view;
      const context = contexts.at(need.view, need.call);
      if (!context) continue;
      if ('where' in context) {
        if (program.derive(loadedFiles)?.has(file) ?? true) yield describe(need, context);
      } else if (!followed.has(`${file.path}:${context.helper}`)) {
        followed.add(`${file.path}:${context.helper}`);
        needs.push(...callsTo(program, contexts, context.helper, need));
      }
    }
  },
};

/** The files that the apps load. Undefined for a library without an app, all of which its users can reach. */
function loadedFiles(program: Program): Set<SourceFile> | undefined {
  const loaded = new Set(angularModelOf(program).apps.map(({ site }) => site.file));
  for (const file of loaded) {
    for (const { specifier } of file.facts.requests) loaded.add(program.importedFile(file, specifier) ?? file);
  }
  return loaded.size ? loaded : undefined;
}

function filesByImportedName(program: Program): Map<string, Set<SourceFile>> {
  const files = new Map<string, Set<SourceFile>>();
  for (const file of program.derive(angularFiles)) {
    for (const { imported } of file.facts.requests.flatMap(({ bindings }) => bindings)) {
      files.set(imported, (files.get(imported) ?? new Set<SourceFile>()).add(file));
    }
  }
  return files;
}

function callsTo(program: Program, contexts: Contexts, helper: string, inner: Need): Need[] {
  const home = inner.view.file;
  return [...new Set([home, ...(program.derive(filesByImportedName).get(helper) ?? [])])].flatMap((file) => {
    const view = contexts.viewOf(file);
    const isHelper = ({ callee }: Call): boolean => {
      const target = callee.kind === 'identifier' ? targetOf(program, view, callee) : undefined;
      return target?.kind === 'declared' && target.file === home && target.name === helper;
    };
    return view
      .nodes('call')
      .filter(isHelper)
      .map((call) => ({ view, call, api: inner.api, inner }));
  });
}

function subjectOf({ view, call }: Need): (string | Named)[] {
  const names = [...view.ancestorsOf(call)].flatMap((node) => {
    if (node.kind === 'method' || node.kind === 'field') return typeof node.key === 'string' ? [node.key] : [];
    if (view.parentOf(node)) return [];
    return node.kind === 'declaration' ? [node.name] : node.kind === 'variable' ? [lastNameOf(node.target) ?? ''] : [];
  });
  const [outermost = '', ...inner] = names.reverse();
  const argument = call.args[0] && lastNameOf(call.args[0]);
  return [{ name: outermost, file: view.file }, ...inner, lastNameOf(call.callee) ?? '', argument ?? ''];
}

function helpFor({ api, inner }: Need): string {
  const way = inner ? 'never' : NEEDS_CONTEXT.get(api);
  const move = 'Call it in a field initialiser or the constructor, or before the first await';
  if (way === 'never') return `${move}, or inside runInInjectionContext.`;
  return `${move}, or pass it ${api === 'takeUntilDestroyed' ? 'a DestroyRef' : 'an injector'} that was injected there.`;
}

function describe(need: Need, { where, certain, causes }: Outside): Report {
  const { view, call, api, inner } = need;
  const at = view.site(call);
  const what = inner ? `${lastNameOf(call.callee)}(), which calls ${api}(),` : `${api}()`;
  const chain: Need[] = [];
  for (let link: Need | undefined = need; link; link = link.inner) chain.push(link);
  return {
    at,
    message: `${what} is called ${where}${certain ? '' : ' on some paths'}, outside any injection context. Angular throws NG0203.`,
    help: helpFor(need),
    subject: subjectOf(need),
    severity: certain ? 'error' : 'warning',
    blame: () => ({ suspects: [...chain.map((link) => link.view.site(link.call)), ...causes] }),
    repairs: async function* ({ program }) {
      // Editing code needs the compiler, which loads only when a repair is wanted.
      const { repairContext } = await import('./repairs/contexts.js');
      if (!inner) yield* repairContext(program, at, api);
    },
  };
}
