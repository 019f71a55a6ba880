import type { Call, Exit, Expression, Node, Spread } from '../../facts/syntax.js';
import type { FileView } from '../file-view.js';
import type { FileRule, Report } from '../rule.js';
import { enclosing, literalOf, loads, originOf, throughConstants } from '../shared/bindings.js';
import { lastName } from '../shared/surroundings.js';
import { inputLeading, isExamined } from './shared/request-input.js';

export const noDangerousRedirects: FileRule = {
  id: 'security/no-dangerous-redirects',
  severity: 'error',
  description: 'A handler redirects to a URL that the client chose.',
  scope: 'file',
  check(view) {
    if (!loads(view, /^@nestjs\/common$/)) return [];
    return [
      ...view.nodes('call').flatMap((call) => check(view, call, targetsOfCall(view, call))),
      ...(view.nodes('decorator').some(({ expression }) => isRedirect(view, expression))
        ? view.nodes('return').flatMap((exit) => check(view, exit, targetsOfReturn(view, exit)))
        : []),
    ];
  },
};

/** Express and Fastify disagree on whether the status comes first, so every argument counts. */
function targetsOfCall(view: FileView, { callee, args }: Call): (Expression | Spread)[] {
  const method = callee.kind === 'member' ? lastName(callee) : '';
  if (callee.kind !== 'member' || !/^(redirect|location|setHeader|header|set)$/.test(method)) return [];
  // `this.service.redirect(…)` is the app's own method.
  if (callee.object.kind === 'this' || (callee.object.kind === 'member' && callee.object.object.kind === 'this'))
    return [];
  if (method === 'redirect' || method === 'location') return args;
  return /^location$/i.test(String(literalOf(view, args[0]))) ? args.slice(1) : [];
}

function isRedirect(view: FileView, decorator: Expression): boolean {
  return decorator.kind === 'call' && originOf(view, decorator.callee) === '@nestjs/common:Redirect';
}

function targetsOfReturn(view: FileView, exit: Exit): Expression[] {
  const method = enclosing(view, exit, 'method');
  if (!exit.value || !method || method.value !== enclosing(view, exit, 'function')) return [];
  const result = throughConstants(view, exit.value);
  if (result.kind !== 'object' || !method.decorators?.some(({ expression }) => isRedirect(view, expression))) return [];
  return result.properties.flatMap((node) => (node.kind === 'property' && node.key === 'url' ? [node.value] : []));
}

function check(view: FileView, sink: Node, targets: (Expression | Spread)[]): Report[] {
  const input = targets.map((target) => inputLeading(view, target)).find(Boolean);
  if (!input || isExamined(view, input, sink)) return [];
  return [
    {
      at: view.site(sink),
      message: `This redirects to a URL from the request's ${input.part}, so a link to this app can lead to any site.`,
      help: 'Compare its origin with a list of allowed ones, or put your own origin before it.',
      severity: input.certain ? undefined : 'warning',
    },
  ];
}
