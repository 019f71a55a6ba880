import type { Program } from '../../resolve/program.js';
import type { FileView } from '../file-view.js';
import type { LinkedRule, Report } from '../rule.js';
import { packageIdOf, targetOfName } from '../shared/written-names.js';

export const noRequestScopeAbuse: LinkedRule = {
  id: 'performance/no-request-scope-abuse',
  severity: 'info',
  description: 'A provider is request-scoped, so it and all that inject it are built for every request.',
  scope: 'linked',
  *check(view: FileView, program: Program): Iterable<Report> {
    const { file } = view;
    const mayNameScope = file.facts.requests.some(({ specifier, bindings }) =>
      bindings.some(({ imported }) => imported === 'Scope' || (imported === '*' && specifier === '@nestjs/common')),
    );
    for (const property of mayNameScope ? view.nodes('property') : []) {
      if (property.key !== 'scope') continue;
      if (packageIdOf(targetOfName(program, file, property.value)) !== '@nestjs/common:Scope.REQUEST') continue;
      const options = view.parentOf(property);
      // A durable provider is shared between the requests of one tenant.
      const isDurable =
        options?.kind === 'object' &&
        options.properties.some(
          (one) => one.kind === 'property' && one.key === 'durable' && one.value.kind === 'literal' && one.value.value,
        );
      if (isDurable) continue;
      yield {
        at: view.site(property),
        message: 'Scope.REQUEST builds this, and everything that injects it, anew for every request.',
        help: 'Keep it a singleton, and pass it what it needs of the request or keep that in AsyncLocalStorage.',
      };
    }
  },
};
