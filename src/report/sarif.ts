import { type Finding, isShownOn, type Severity, type Unchecked } from '../findings/finding.js';
import { toJson } from './json.js';

export interface Tool {
  version: string;
  rules: readonly { id: string; severity: Severity; description: string }[];
}

const LEVELS: Record<Severity, string> = { error: 'error', warning: 'warning', info: 'note' };

/** SARIF 2.1.0. What could not be judged is listed among the notifications. */
export function sarif(all: readonly Finding[], unchecked: readonly Unchecked[], { version, rules }: Tool): string {
  const findings = all.filter((finding) => isShownOn(finding, 'prComment'));
  const descriptors = rules.map(({ id, severity, description }) => ({
    id,
    shortDescription: { text: description },
    help: { text: `Run "wirecheck rules ${id}" for examples.` },
    defaultConfiguration: { level: LEVELS[severity] },
    properties: { tags: [id.split('/')[0]] },
  }));
  const notifications = unchecked.map((place) => ({
    level: 'note',
    message: messageOf(`Not checked: ${place.reason}`),
    locations: [locationOf(place)],
  }));
  const results = findings.map((finding) => {
    const { rule, severity, message, help, fingerprint, anchor } = finding;
    const isElsewhere = anchor?.side === 'RIGHT' && (anchor.file !== finding.file || anchor.line !== finding.line);
    return {
      ruleId: rule,
      ruleIndex: rules.findIndex(({ id }) => id === rule),
      level: LEVELS[severity],
      message: messageOf(help ? `${message} ${help}` : message),
      locations: [locationOf(finding)],
      relatedLocations: isElsewhere
        ? [{ ...locationOf(anchor), message: { text: 'The change that caused it' } }]
        : undefined,
      partialFingerprints: { 'wirecheck/v1': fingerprint },
    };
  });
  return toJson({
    $schema: 'https://json.schemastore.org/sarif-2.1.0.json',
    version: '2.1.0',
    runs: [
      {
        tool: { driver: { name: 'wirecheck', version, rules: descriptors } },
        invocations: [{ executionSuccessful: true, toolExecutionNotifications: notifications }],
        results,
      },
    ],
  });
}

/** In SARIF even plain text can hold a link, `[text](target)`, and a placeholder, `{0}`. */
function messageOf(text: string): { text: string } {
  const unlinked = text.includes('](') ? text.replace(/[\\[\]]/g, '\\$&') : text;
  return { text: unlinked.replace(/\{\d+\}/g, '{$&}') };
}

function locationOf({ file, line }: Pick<Finding, 'file' | 'line'>): object {
  // A lone surrogate cannot be encoded, and the buffer replaces it.
  const uri = Buffer.from(file).toString().split('/').map(encodeURIComponent).join('/');
  return { physicalLocation: { artifactLocation: { uri, uriBaseId: '%SRCROOT%' }, region: { startLine: line } } };
}
