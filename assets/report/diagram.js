import { data, el } from './dom.js';

const BOX = { width: 160, height: 28, gap: 10, characters: 22 };
const MARGIN = 16;
const CAPTION = 34;

/** Rows by distance from the roots. Modules that only a cycle reaches start rows of their own. */
function levelsOf(indexes) {
  const included = new Set(indexes);
  const imported = new Set(indexes.flatMap((index) => data.modules[index].imports));
  const isRoot = (index) => data.modules[index].apps.includes(data.modules[index].name);
  const depths = new Map();
  const spread = (starts) => {
    const queue = starts.filter((index) => !depths.has(index));
    for (const index of queue) depths.set(index, 0);
    for (const index of queue) {
      for (const next of data.modules[index].imports) {
        if (depths.has(next) || !included.has(next)) continue;
        depths.set(next, depths.get(index) + 1);
        queue.push(next);
      }
    }
  };
  spread(indexes.filter((index) => !imported.has(index)));
  for (const index of [...indexes.filter(isRoot), ...indexes]) spread([index]);
  const levels = [];
  for (const [index, depth] of depths) {
    levels[depth] ??= [];
    levels[depth].push(index);
  }
  return levels;
}

/** The rows of the whole graph. */
export function overviewRows(indexes) {
  const captionOf = (depth) => ['Roots', 'Imported by a root'][depth] ?? `${depth} imports from a root`;
  return levelsOf(indexes).map((members, depth) => ({ caption: captionOf(depth), members }));
}

/** The rows around one module. One that it both imports and is imported by is drawn twice. */
export function focusRows(index, importers) {
  return [
    { caption: 'Imported by', members: importers },
    { caption: '', members: [index] },
    { caption: 'Imports', members: data.modules[index].imports },
  ].filter(({ members }) => members.length > 0);
}

/** A long row wraps, so that the diagram only ever scrolls down and its names stay readable. */
function place(rows, width) {
  const step = BOX.width + BOX.gap;
  const perLine = Math.max(1, Math.floor((width - 2 * MARGIN + BOX.gap) / step));
  const boxes = [];
  const captions = [];
  let y = 0;
  for (const [row, { caption, members }] of rows.entries()) {
    y += CAPTION;
    captions.push(el('text', { class: 'caption', x: MARGIN, y: y - 10 }, caption));
    const sorted = members.toSorted((a, b) => data.modules[a].name.localeCompare(data.modules[b].name));
    for (let first = 0; first < sorted.length; first += perLine) {
      const line = sorted.slice(first, first + perLine);
      const left = (width - (sorted.length > perLine ? perLine : line.length) * step + BOX.gap) / 2;
      boxes.push(...line.map((index, column) => ({ index, row, x: left + column * step, y })));
      y += BOX.height + BOX.gap;
    }
    y += MARGIN;
  }
  return { boxes, captions, height: y };
}

function edgePath(from, to, kind = '') {
  const [x1, x2] = [from.x + BOX.width / 2, to.x + BOX.width / 2];
  const [y1, y2] = [from.y + BOX.height, to.y];
  const bend = Math.max(24, Math.abs(y2 - y1) / 2);
  return el('path', { class: kind, d: `M${x1} ${y1}C${x1} ${y1 + bend} ${x2} ${y2 - bend} ${x2} ${y2}` });
}

/** `classOf` gives a module's style. Pointing at a module lights up its imports and importers. */
export function diagram(rows, width, classOf) {
  const { boxes, captions, height } = place(rows, width);
  const byIndex = new Map();
  for (const box of boxes) byIndex.set(box.index, [...(byIndex.get(box.index) ?? []), box]);
  const edges = boxes.flatMap((from) =>
    data.modules[from.index].imports.flatMap((index) => (byIndex.get(index) ?? []).map((to) => ({ from, to }))),
  );
  const downward = edges.filter(({ from, to }) => to.row === from.row + 1);
  const lit = el('g', { class: 'lit' });
  const light = (box) => {
    const own = edges.filter(({ from, to }) => from === box || to === box);
    const near = new Set(own.flatMap(({ from, to }) => [from, to]));
    lit.replaceChildren(...own.map(({ from, to }) => edgePath(from, to, to === box ? 'incoming' : '')));
    for (const other of boxes) other.node.classList.toggle('far', Boolean(box) && other !== box && !near.has(other));
  };
  for (const box of boxes) {
    const { name, file } = data.modules[box.index];
    const open = () => location.assign(`#modules/${box.index}`);
    box.node = el(
      'g',
      {
        class: `node ${classOf(box.index)}`,
        transform: `translate(${box.x} ${box.y})`,
        role: 'link',
        tabindex: 0,
        click: open,
        keydown: ({ key }) => key === 'Enter' && open(),
        mouseenter: () => light(box),
        mouseleave: () => light(undefined),
      },
      el('title', {}, `${name}\n${file}`),
      el('rect', { width: BOX.width, height: BOX.height, rx: 6 }),
      el('text', { x: BOX.width / 2, y: 18 }, labelOf(name)),
    );
  }
  const faint = el(
    'g',
    { class: 'edges' },
    downward.map(({ from, to }) => edgePath(from, to)),
  );
  return el(
    'svg',
    { width, height },
    faint,
    lit,
    captions,
    boxes.map(({ node }) => node),
  );
}

function labelOf(name) {
  const short = name.replace(/(.)Module$/, '$1');
  return short.length > BOX.characters ? `${short.slice(0, 10)}…${short.slice(-10)}` : short;
}
