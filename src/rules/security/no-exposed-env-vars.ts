import type { LinkedRule, Report } from '../rule.js';
import { originOf } from '../shared/bindings.js';
import { contains, managedClasses } from '../shared/managed-classes.js';
import { lastName } from '../shared/surroundings.js';

/** Some class has to read the environment. */
const CONFIG_CLASS = /Config|Environment|Env(?![a-z])|Settings/;

export const noExposedEnvVars: LinkedRule = {
  id: 'security/no-exposed-env-vars',
  severity: 'info',
  description: 'A provider or controller reads process.env, past the validated config.',
  scope: 'linked',
  *check(view, program): Iterable<Report> {
    const classes = managedClasses(view, program).filter(({ name }) => !CONFIG_CLASS.test(name));
    if (classes.length === 0) return;
    for (const node of [...view.nodes('member'), ...view.nodes('identifier')]) {
      if (lastName(node) !== 'env' || !/^(global:process\.|process:)env$/.test(originOf(view, node))) continue;
      const owner = classes.find((type) => type.node.members.some((member) => contains(member, node)));
      const parent = view.parentOf(node);
      const read = parent?.kind === 'member' ? parent : node;
      const user = view.parentOf(read);
      if (!owner || (user?.kind === 'assignment' && user.target === read) || user?.kind === 'spread') continue;
      const variable = read === node ? '' : lastName(read);
      yield {
        at: view.site(read),
        subject: [{ name: owner.name, file: owner.file }, variable],
        message: `${owner.name} reads process.env${variable && `.${variable}`} directly, so nothing checks the value at start-up.`,
        help: 'Inject ConfigService, or a typed config.',
      };
    }
  },
};
