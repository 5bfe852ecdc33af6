// The graph as boxes and wires, with each node's time, and the details of the one that is chosen.
import {BOX, placeInLayers} from './layers.js';
import {listOf, messagesOf, tableOf} from './lists.js';
import {byId, duration, element, faint, svgElement} from './text.js';

/** A wide graph shrinks no further than this, and then scrolls. */
const LEAST_GRAPH_SCALE = 0.65;

function timeWords(node) {
  if (node.state === 'skipped' || node.state === 'cancelled') return node.state;
  return node.cached ? 'cached' : duration(node.seconds);
}

function kindOf(node, report) {
  if (node.state === 'failed' || messagesOf(node, report.missed).length > 0) return 'faulty';
  if (node.state !== 'done') return 'idle';
  return messagesOf(node, report.warnings).length > 0 ? 'warned' : '';
}

/** Drops letters from the start, since nested ids differ at their ends. */
function shortenTo(text, width) {
  const letters = [...text.textContent];
  for (let kept = Math.min(letters.length, 40); kept > 1 && text.getComputedTextLength() > width; --kept) {
    text.textContent = `…${letters.slice(1 - kept).join('')}`;
  }
}

function drawWire({input, places}) {
  let path = '';
  for (let i = 1; i < places.length; ++i) {
    const [from, to] = [places[i - 1], places[i]];
    const [top, bottom] = [from.y + BOX.height, to.y - 6];
    const middle = (top + bottom) / 2;
    path += `${i === 1 ? 'M' : 'L'}${from.x} ${top}C${from.x} ${middle} ${to.x} ${middle} ${to.x} ${bottom}`;
  }
  const title = svgElement('title', {}, [`${input.from} → ${places[places.length - 1].node.id} (${input.port})`]);
  return svgElement('path', {class: 'wire', d: `${path}v1`, 'marker-end': 'url(#arrow)'}, [title]);
}

function drawBox({node, x, y}, report, longest) {
  const {width, height} = BOX;
  return svgElement('g', {class: `node ${kindOf(node, report)}`, transform: `translate(${x - width / 2} ${y})`,
    tabindex: 0, role: 'button'}, [
    svgElement('title', {}, [`${node.id} (${node.type})`]),
    svgElement('rect', {class: 'box', width, height, rx: 4}),
    svgElement('rect', {class: 'time', x: 6, y: height - 7, width: (width - 12) * node.seconds / longest, height: 3}),
    svgElement('text', {class: 'id', x: 6, y: 14}, [node.id]),
    svgElement('text', {class: 'type', x: 6, y: 28}, [node.type]),
    svgElement('text', {class: 'seconds', x: width - 6, y: 28}, [timeWords(node)]),
  ]);
}

function detailsOf(node, report) {
  const isPlain = ([key, value]) => typeof value !== 'object' && !key.startsWith('seamline.');
  const messages = [...messagesOf(node, [...report.missed, ...report.warnings]), ...node.notes];
  const tables = [['Parameters', node.parameters], ['Figures', node.figures]].flatMap(([title, values]) => {
    const entries = Object.entries(values).filter(isPlain);
    return entries.length > 0 ? [element('h3', [title]), tableOf(entries)] : [];
  });
  const heading = element('h3', [`${node.id} · ${node.type} · ${timeWords(node)}`]);
  return [heading, listOf(messages, 'No messages.'), ...tables];
}

export function showGraph(report) {
  const {boxes, wires, left, width, height} = placeInLayers(report.nodes);
  const longest = Math.max(1e-9, ...report.nodes.map(node => node.seconds));
  const arrow = svgElement('marker', {id: 'arrow', viewBox: '0 0 6 6', refX: 1, refY: 3, markerWidth: 5,
    markerHeight: 5, orient: 'auto'}, [svgElement('path', {d: 'M0 0L6 3L0 6z'})]);
  const drawn = boxes.map(box => drawBox(box, report, longest));
  const picture = svgElement('svg', {viewBox: `${left - 2} -2 ${width + 4} ${height + 4}`},
    [arrow, ...wires.map(drawWire), ...drawn]);
  Object.assign(picture.style, {maxWidth: `${width + 4}px`, minWidth: `${LEAST_GRAPH_SCALE * width}px`});
  byId('graph').append(picture);
  byId('node').append(faint('Click a node for its parameters and figures. The bars compare the times.'));

  drawn.forEach((group, i) => {
    const [id, type, seconds] = group.querySelectorAll('text');
    shortenTo(id, BOX.width - 12);
    shortenTo(type, BOX.width - 15 - seconds.getComputedTextLength());
    const choose = () => {
      for (const other of drawn) other.classList.toggle('chosen', other === group);
      byId('node').replaceChildren(...detailsOf(boxes[i].node, report));
      byId('node').scrollIntoView({block: 'nearest'});
    };
    group.addEventListener('click', choose);
    group.addEventListener('keydown', event => event.key === 'Enter' && choose());
  });
}
