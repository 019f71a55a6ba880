import type { Call } from '../../facts/syntax.js';
import type { Program } from '../../resolve/program.js';
import type { FileView } from '../file-view.js';
import type { LinkedRule, Report } from '../rule.js';
import { packageIdOf, targetOfName } from '../shared/written-names.js';

const APP_TOKEN = /^@nestjs\/core:(APP_(?:GUARD|PIPE|FILTER|INTERCEPTOR))$/;

export const noAppTokenInjection: LinkedRule = {
  id: 'correctness/no-app-token-injection',
  severity: 'error',
  description: 'APP_GUARD, APP_PIPE, APP_FILTER or APP_INTERCEPTOR is requested, which never resolves.',
  scope: 'linked',
  *check(view: FileView, program: Program): Iterable<Report> {
    const { file } = view;
    const mayNameToken = file.facts.requests.some(({ specifier, bindings }) =>
      bindings.some(
        ({ imported }) => imported.startsWith('APP_') || (imported === '*' && specifier === '@nestjs/core'),
      ),
    );
    const idOf = (node: Call['args'][number] | undefined): string =>
      (node && packageIdOf(targetOfName(program, file, node))) ?? '';
    for (const call of mayNameToken ? view.nodes('call') : []) {
      const token = APP_TOKEN.exec(idOf(call.args[0]))?.[1];
      const { callee } = call;
      const looksUp = callee.kind === 'member' && (callee.key === 'get' || callee.key === 'resolve');
      if (!token || (!looksUp && idOf(callee) !== '@nestjs/common:Inject')) continue;
      const holder = looksUp ? undefined : [...view.ancestorsOf(call)][1];
      const isOptional =
        (holder?.kind === 'parameter' || holder?.kind === 'field') &&
        holder.decorators?.some(
          ({ expression }) => expression.kind === 'call' && idOf(expression.callee) === '@nestjs/common:Optional',
        );
      yield {
        at: view.site(holder ?? call),
        severity: isOptional ? 'warning' : undefined,
        message: `Nest registers each ${token} provider under a token of its own making, so asking for ${token} ${isOptional ? 'always gives undefined' : 'always throws'}.`,
        help: `Provide the class itself, bind it with { provide: ${token}, useExisting: TheClass }, and ask for the class.`,
      };
    }
  },
};
