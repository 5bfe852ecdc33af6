// Elements and numbers. Strings only ever become text nodes, so no name can become markup.

export const byId = id => document.getElementById(id);

function filled(node, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) node.setAttribute(name, value);
  for (const child of children) node.append(child);
  return node;
}

export function element(tag, children = [], attributes = {}) {
  return filled(document.createElement(tag), attributes, children);
}

export function svgElement(tag, attributes, children = []) {
  return filled(document.createElementNS('http://www.w3.org/2000/svg', tag), attributes, children);
}

export const faint = words => element('p', [words], {class: 'faint'});

export const cssColour = channels => `rgb(${channels.join(', ')})`;

/** To so many digits, but with all of its whole part. */
export function rounded(value, digits = 4) {
  const size = Math.abs(value);
  if (size !== 0 && (size < 1e-4 || size >= 1e12)) return Number(value.toPrecision(digits)).toExponential();
  return value.toLocaleString('en', size >= 10 ** digits ? {maximumFractionDigits: 0}
    : {maximumSignificantDigits: digits});
}

export const percent = share => `${rounded(100 * share, 3)}%`;

export const counted = (count, noun) => `${rounded(count)} ${noun}${count === 1 ? '' : 's'}`;

export const dimensions = sizes => `${sizes.map(size => rounded(size)).join(' × ')} mm`;

export function duration(seconds) {
  if (seconds >= 0.9995) return `${rounded(seconds, 3)} s`;
  return seconds < 1e-4 ? '<0.1 ms' : `${rounded(1000 * seconds, seconds < 1e-3 ? 1 : seconds < 0.01 ? 2 : 3)} ms`;
}

/** The largest of 1, 2 and 5 times a power of ten that is no more than `value`. */
export function roundBelow(value) {
  const decade = 10 ** Math.floor(Math.log10(value));
  return decade * ([5, 2].find(factor => factor * decade <= value) || 1);
}
