import { count, data, el, fill, matches, moduleLink, SEVERITIES } from './dom.js';

const PAGE_SIZE = 100;
const MODULES_NAMED = 3;

function codeFrame({ frame, line }) {
  const row = ({ number, text }) =>
    el('div', number === line ? { class: 'marked' } : {}, el('span', { class: 'number' }, String(number)), text);
  return el('pre', {}, frame.map(row));
}

export function findingCard(finding) {
  const { severity, rule, message, help, fix, file, line, frame, modules } = finding;
  const code = frame.length > 0 && codeFrame(finding);
  return el(
    'article',
    { class: `finding ${severity}` },
    el(
      'p',
      { class: 'meta' },
      el('b', { class: 'badge' }, SEVERITIES[severity]),
      el('code', {}, `${file}:${line}`),
      el('span', { class: 'rule' }, rule),
    ),
    el('p', {}, message),
    severity === 'info' && code ? el('details', {}, el('summary', {}, 'Code'), code) : code,
    help && el('p', { class: 'muted' }, help),
    fix && el('p', { class: 'fix' }, `Verified fix, with --fix: ${fix}`),
    modules.length > 0 &&
      el(
        'p',
        { class: 'chips owners' },
        modules.slice(0, MODULES_NAMED).map((index) => moduleLink(index)),
      ),
  );
}

export function findingsView() {
  const filter = { search: '', rule: undefined, hidden: new Set() };
  const rules = el('div', { class: 'list' });
  const results = el('div', { class: 'results' });

  const draw = (limit = PAGE_SIZE) => {
    const candidates = data.findings.filter(
      ({ severity, rule, file, message }) =>
        !filter.hidden.has(severity) && matches(filter.search, `${rule} ${file} ${message}`),
    );
    const shown = candidates.filter(({ rule }) => !filter.rule || rule === filter.rule);
    const ids = new Set([...candidates.map(({ rule }) => rule), ...(filter.rule ? [filter.rule] : [])]);
    fill(
      rules,
      [undefined, ...ids].map((id) =>
        ruleButton(
          id,
          candidates.filter(({ rule }) => !id || rule === id),
        ),
      ),
    );
    fill(
      results,
      el(
        'p',
        { class: 'muted', role: 'status' },
        `${shown.length.toLocaleString('en')} of ${count(data.findings.length, 'finding')}`,
      ),
      shown.slice(0, limit).map(findingCard),
      shown.length > limit && el('button', { click: () => draw(limit + PAGE_SIZE) }, 'Show more'),
    );
  };
  const change = (changes) => {
    Object.assign(filter, changes);
    draw();
    results.scrollTop = 0;
  };
  const ruleButton = (id, findings) =>
    el(
      'button',
      { 'aria-pressed': filter.rule === id, click: () => change({ rule: id }), title: id ?? '' },
      el('span', {}, id ?? 'All rules'),
      el('b', { class: `badge ${id ? findings[0]?.severity : ''}` }, String(findings.length)),
    );
  const severityBox = ([severity, noun]) => {
    const toggle = ({ target }) => {
      filter.hidden[target.checked ? 'delete' : 'add'](severity);
      change({});
    };
    return el('label', {}, el('input', { type: 'checkbox', checked: '', change: toggle }), `${noun}s`);
  };
  const search = el('input', {
    type: 'search',
    placeholder: 'Filter by file, rule or text',
    'aria-label': 'Filter findings',
    input: ({ target }) => change({ search: target.value }),
  });

  draw();
  return el(
    'main',
    { class: 'findings' },
    el('aside', {}, search, el('div', { class: 'chips' }, Object.entries(SEVERITIES).map(severityBox)), rules),
    results,
  );
}
