import type { FileRule, Report } from '../rule.js';
import { alwaysHolds, receiversOf, settingsOf } from './shared/options.js';

export const noCsrfDisabled: FileRule = {
  id: 'security/no-csrf-disabled',
  severity: 'error',
  description: 'An option switches off the protection against cross-site request forgery.',
  scope: 'file',
  check: (view) =>
    settingsOf(view, /^csrf(Protection|Prevention)?$/, false).map((setting): Report => {
      const reachesPackage = receiversOf(view, setting).some((origin) => !/^(\.|global:)/.test(origin));
      return {
        at: view.site(setting),
        message: `"${setting.key}: false" switches off CSRF protection, so another site can send requests with a user's cookies.`,
        help: 'Leave it on. If no request is authenticated by a cookie, suppress this finding and say so.',
        // Apollo's option matters only to servers that take cookies, and uploads often need it off.
        severity:
          reachesPackage && alwaysHolds(view, setting) && setting.key !== 'csrfPrevention' ? undefined : 'warning',
      };
    }),
};
