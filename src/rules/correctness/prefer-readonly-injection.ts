import type { Program } from '../../resolve/program.js';
import type { FileView } from '../file-view.js';
import type { LinkedRule, Report } from '../rule.js';
import { memberName, named, nestClassesIn, parametersOf } from '../shared/nest-classes.js';
import { ownPropertyName } from '../shared/written-names.js';

export const preferReadonlyInjection: LinkedRule = {
  id: 'correctness/prefer-readonly-injection',
  severity: 'info',
  description: 'An injected parameter property is never reassigned, but is not readonly.',
  scope: 'linked',
  *check(view: FileView, program: Program): Iterable<Report> {
    for (const { type } of nestClassesIn(program, view.file)) {
      for (const node of parametersOf(type)) {
        if (!node.accessibility || node.readonly) continue;
        const name = memberName(node);
        if (view.nodes('assignment').some(({ target }) => ownPropertyName(target) === name)) continue;
        const { pos } = node.target;
        const edit = { path: view.file.path, pos, end: pos, text: 'readonly ' };
        yield {
          at: view.site(node),
          subject: [named(type), name],
          message: `${type.name}.${name} is injected and the class never reassigns it, but it is not readonly.`,
          help: 'Mark it readonly.',
          // Other files may assign to one that is not private.
          repairs:
            node.accessibility === 'private' ? () => [{ title: `Make ${name} readonly`, edits: [edit] }] : undefined,
        };
      }
    }
  },
};
