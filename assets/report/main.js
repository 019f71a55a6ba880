import { count, data, el, fill, SEVERITIES } from './dom.js';
import { findingsView } from './findings.js';
import { modulesView } from './modules.js';

function uncheckedView() {
  const entry = ({ file, line, reason }) =>
    el(
      'article',
      { class: 'finding' },
      el('p', { class: 'meta' }, el('code', {}, `${file}:${line}`)),
      el('p', {}, reason),
    );
  const intro = data.unchecked.length > 0 ? 'These places could not be judged.' : 'Nothing was left unchecked.';
  return el('main', {}, el('div', { class: 'results' }, el('p', { class: 'muted' }, intro), data.unchecked.map(entry)));
}

function figures() {
  const { resolved, missing, unknown } = data.stats.injections;
  const injections = resolved + missing + unknown;
  const tallies = Object.entries(SEVERITIES).map(([severity, noun]) => {
    const amount = data.findings.filter((finding) => finding.severity === severity).length;
    return amount > 0 && el('b', { class: `badge ${severity}` }, count(amount, noun));
  });
  return el(
    'p',
    { class: 'chips' },
    tallies,
    el('span', {}, `Health ${data.score}/100`),
    el('span', { class: 'muted' }, count(data.stats.files, 'file')),
    injections > 0 &&
      el('span', { class: 'muted' }, `${resolved.toLocaleString('en')} of ${count(injections, 'injection')} resolved`),
  );
}

const graph = modulesView();
const views = new Map([
  ['findings', { label: 'Findings', node: findingsView() }],
  ['modules', { label: 'Modules', node: graph.node }],
  ['unchecked', { label: 'Unchecked', node: uncheckedView() }],
]);
const tabs = el('nav');
const holder = el('div', { class: 'holder' });

function route() {
  const [wanted, index] = location.hash.slice(1).split('/');
  const current = views.has(wanted) ? wanted : 'findings';
  const tab = ([name, { label }]) =>
    el(
      'a',
      { href: `#${name}`, 'aria-current': name === current },
      `${label} (${data[name].length.toLocaleString('en')})`,
    );
  fill(tabs, [...views].map(tab));
  if (holder.firstChild !== views.get(current).node) fill(holder, views.get(current).node);
  if (current === 'modules') graph.show(index ? Number(index) : undefined);
}

document.title = `wirecheck: ${data.title}`;
const verdict = el('b', { class: `badge ${data.passed ? 'passed' : 'error'}` }, data.passed ? 'Passed' : 'Failed');
document.body.append(
  el('header', {}, el('h1', {}, el('span', { class: 'muted' }, 'wirecheck'), data.title, verdict), figures(), tabs),
  holder,
);
window.addEventListener('hashchange', route);
route();
