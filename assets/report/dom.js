const SVG_TAGS = new Set(['svg', 'g', 'path', 'rect', 'text', 'circle', 'title']);

export const data = JSON.parse(document.getElementById('data').textContent);
export const SEVERITIES = { error: 'error', warning: 'warning', info: 'note' };

/** The only way that this page makes content. A string child is always text. */
export function el(tag, attributes = {}, ...children) {
  const node = SVG_TAGS.has(tag)
    ? document.createElementNS('http://www.w3.org/2000/svg', tag)
    : document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) {
    if (typeof value === 'function') node.addEventListener(name, value);
    else node.setAttribute(name, value);
  }
  return fill(node, children);
}

export function fill(node, ...children) {
  const visible = (child) => (typeof child === 'string' ? child.replace(/\p{Bidi_Control}/gu, '\uFFFD') : child);
  node.replaceChildren(...children.flat(Number.POSITIVE_INFINITY).filter(Boolean).map(visible));
  return node;
}

export function count(amount, noun) {
  return `${amount.toLocaleString('en')} ${noun}${amount === 1 ? '' : 's'}`;
}

/** Whether a text holds every word of a search. */
export function matches(search, text) {
  return search
    .toLowerCase()
    .split(/\s+/)
    .every((word) => text.toLowerCase().includes(word));
}

export function moduleLink(index, ...more) {
  const { name, file } = data.modules[index];
  return el('a', { href: `#modules/${index}`, title: file }, el('span', {}, name), more);
}
