import { diagram, focusRows, overviewRows } from './diagram.js';
import { count, data, el, fill, matches, moduleLink } from './dom.js';
import { findingCard } from './findings.js';

const FINDINGS_SHOWN = 50;
const importersOf = data.modules.map(() => []);
const findingsOf = data.modules.map(() => []);
for (const [index, { imports }] of data.modules.entries()) for (const other of imports) importersOf[other].push(index);
for (const finding of data.findings) for (const index of finding.modules) findingsOf[index].push(finding);

function section(title, items, kind = 'chips') {
  return (
    items.length > 0 &&
    el(
      'section',
      { 'aria-label': title },
      el('h3', {}, `${title} (${items.length})`),
      el('div', { class: kind }, items),
    )
  );
}

function details(index) {
  const { name, file, global, apps, imports, packages, providers, controllers, exports } = data.modules[index];
  const names = (list) => list.map((item) => el('code', {}, item));
  const links = (list) => list.map((other) => moduleLink(other));
  const findings = findingsOf[index];
  const loaded = apps.length > 0 ? `Loaded by ${apps.join(', ')}.` : 'No app was seen to load it.';
  return [
    el('h2', {}, name),
    el('p', { class: 'muted' }, el('code', {}, file)),
    el('p', { class: 'muted' }, global && 'Global. ', loaded),
    section('Controllers', names(controllers)),
    section('Providers', names(providers)),
    section('Exports', names(exports)),
    section('Findings', findings.slice(0, FINDINGS_SHOWN).map(findingCard), 'cards'),
    findings.length > FINDINGS_SHOWN && el('p', { class: 'muted' }, `And ${findings.length - FINDINGS_SHOWN} more.`),
    section('Imports', [...links(imports), ...names(packages)]),
    section('Imported by', links(importersOf[index])),
  ];
}

function legend() {
  const entries = { error: 'Has errors', warning: 'Has warnings', info: 'Has notes', global: 'Global' };
  return el(
    'span',
    { class: 'legend' },
    Object.entries(entries).map(([kind, text]) => el('span', { class: kind }, text)),
  );
}

/** `show` takes the index of the module to look at, or nothing for the whole graph. */
export function modulesView() {
  let selected;
  const list = el('div', { class: 'list' });
  const bar = el('p', { class: 'bar' });
  const canvas = el('div', { class: 'canvas' });
  const panel = el('aside', { class: 'details' });
  const search = el('input', {
    type: 'search',
    placeholder: 'Find a module or provider',
    'aria-label': 'Search modules',
    input: () => draw(),
  });
  const byName = [...data.modules.keys()].sort((a, b) => data.modules[a].name.localeCompare(data.modules[b].name));

  const entry = (index) => {
    const findings = findingsOf[index];
    const link = moduleLink(
      index,
      findings.length > 0 && el('b', { class: `badge ${findings[0].severity}` }, String(findings.length)),
    );
    if (index === selected) link.setAttribute('aria-current', 'true');
    return link;
  };
  const draw = () => {
    const found = byName.filter((index) => {
      const { name, file, providers, controllers } = data.modules[index];
      return matches(search.value, [name, file, ...providers, ...controllers].join(' '));
    });
    const isFocused = selected !== undefined;
    fill(list, found.map(entry));
    panel.hidden = !isFocused;
    fill(panel, isFocused && details(selected));
    const summary = `${search.value ? `${found.length} of ` : ''}${count(byName.length, 'module')}. Point at one for its imports and (dashed) importers, or click it.`;
    fill(
      bar,
      isFocused ? el('a', { href: '#modules' }, '← Whole graph') : el('span', { class: 'muted' }, summary),
      legend(),
    );
    const matching = new Set(found);
    const rows = isFocused
      ? focusRows(selected, importersOf[selected])
      : overviewRows(byName)
          .map((row) => ({ ...row, members: row.members.filter((index) => matching.has(index)) }))
          .filter(({ members }) => members.length > 0);
    const classOf = (index) =>
      [findingsOf[index][0]?.severity, data.modules[index].global && 'global', index === selected && 'selected']
        .filter(Boolean)
        .join(' ');
    fill(canvas, diagram(rows, canvas.clientWidth, classOf));
  };
  const node = el(
    'main',
    { class: 'modules' },
    el('aside', {}, search, list),
    el('div', { class: 'stage' }, bar, canvas),
    panel,
  );
  window.addEventListener('resize', () => node.isConnected && draw());
  const show = (index) => {
    selected = data.modules[index] && index;
    draw();
    list.querySelector('[aria-current]')?.scrollIntoView({ block: 'nearest' });
    canvas.querySelector('.selected')?.scrollIntoView({ block: 'center' });
    panel.scrollTop = 0;
  };
  return { node, show };
}
