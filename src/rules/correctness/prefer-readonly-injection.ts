import type { Parameter } from '../../facts/syntax.js';
import type { Program } from '../../resolve/program.js';
import type { FileView } from '../file-view.js';
import type { LinkedRule, Repair, RepairContext, Report } from '../rule.js';
import { memberName, named, nestClassesIn, parametersOf } from '../shared/nest-classes.js';
import { ownPropertyName } from '../shared/written-names.js';

export const preferReadonlyInjection: LinkedRule = {
  id: 'correctness/prefer-readonly-injection',
  severity: 'info',
  description: 'An injected parameter property is never reassigned, but is not readonly.',
  scope: 'linked',
  *check(view: FileView, program: Program): Iterable<Report> {
    for (const { type } of nestClassesIn(program, view.file)) {
      const mutable = parametersOf(type).filter(
        (node) => node.accessibility && !node.readonly && !isReassigned(view, memberName(node)),
      );
      // Other files may assign to one that is not private.
      const repairable = mutable.filter(({ accessibility }) => accessibility === 'private');
      for (const node of mutable) {
        const name = memberName(node);
        // A scan can find thousands, and each fix must be verified, so there one fix serves the whole class.
        const repairs = ({ change }: RepairContext): Repair[] =>
          change || node === repairable[0] ? [makeReadonly(view.file.path, change ? [node] : repairable)] : [];
        yield {
          at: view.site(node),
          subject: [named(type), name],
          message: `${type.name}.${name} is injected and the class never reassigns it, but it is not readonly.`,
          help: 'Mark it readonly.',
          repairs: repairable.includes(node) ? repairs : undefined,
        };
      }
    }
  },
};

function isReassigned(view: FileView, name: string): boolean {
  return view.nodes('assignment').some(({ target }) => ownPropertyName(target) === name);
}

function makeReadonly(path: string, parameters: readonly Parameter[]): Repair {
  return {
    title: `Make ${new Intl.ListFormat('en').format(parameters.map(memberName))} readonly`,
    edits: parameters.map(({ target: { pos } }) => ({ path, pos, end: pos, text: 'readonly ' })),
    typesOnly: true,
  };
}
