import { decoratorsOf } from '../../evaluate/decorators.js';
import { bodyOf } from '../../facts/source-file.js';
import type { Program } from '../../resolve/program.js';
import type { FileView } from '../file-view.js';
import type { LinkedRule, Report } from '../rule.js';
import { named, nestClassesIn, ownRoutesOf } from '../shared/nest-classes.js';

/** With one of these, the route can answer without its handler: a login guard redirects, a template renders. */
const ANSWERS_FOR_IT = /^$|^@nestjs\/common:(UseGuards|UseInterceptors|Redirect|Render|HttpCode|Head|Options)$/;

const STARTS_LOGIN = /auth|login|signin|callback/i;

export const noEmptyHandlers: LinkedRule = {
  id: 'correctness/no-empty-handlers',
  severity: 'info',
  description: 'A route handler has no statements.',
  scope: 'linked',
  *check(view: FileView, program: Program): Iterable<Report> {
    for (const { type, kind, evaluator } of nestClassesIn(program, view.file)) {
      for (const { name, method } of kind === 'controller' ? ownRoutesOf(evaluator, type) : []) {
        if (bodyOf(view.file, method.value).length) continue;
        if (decoratorsOf(evaluator, type, method).some(({ id }) => ANSWERS_FOR_IT.test(id))) continue;
        const isGuarded = decoratorsOf(evaluator, type).some(({ id }) => id === '@nestjs/common:UseGuards');
        if (isGuarded && STARTS_LOGIN.test(`${type.name}.${name}`)) continue;
        yield {
          at: view.site(method),
          subject: [named(type), name],
          message: `${type.name}.${name} is empty, so its route reports success and does nothing.`,
          help: 'Implement it, or throw NotImplementedException.',
        };
      }
    }
  },
};
