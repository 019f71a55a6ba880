import type { FileRule, Report } from '../rule.js';
import { credentialsIn } from './shared/secret-shapes.js';
import { isMadeUp, secretsIn } from './shared/secrets.js';

export const noHardcodedSecrets: FileRule = {
  id: 'security/no-hardcoded-secrets',
  severity: 'error',
  description: 'A credential is written in the source, where everyone who can read the repository has it.',
  scope: 'file',
  check: (view) =>
    secretsIn(view).flatMap(({ span, what, certain, name, value }): Report | [] => {
      const madeUp = isMadeUp(view, span);
      if (madeUp && !certain) return [];
      const holder = name.includes(value) || credentialsIn(name).length > 0 ? '' : name;
      return {
        at: view.site(span),
        // The default subject holds the text, and a password can be guessed from its digest.
        subject: [holder, what],
        message: `${holder ? `"${holder}"` : 'This string'} holds ${what}, which everyone who can read the repository or its history has.`,
        help: 'Revoke it, and read the new one from the environment or a secret store.',
        severity: certain && !madeUp ? undefined : 'warning',
      };
    }),
};
