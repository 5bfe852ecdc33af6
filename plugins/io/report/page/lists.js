// The measures, warnings, mends and notes of the run's report.
import {byId, element, faint, rounded} from './text.js';

/** In the order of the list. Other measures follow under their keys. */
const MEASURE_NAMES = new Map(Object.entries({
  flipped: 'Flipped faces',
  overlapping: 'Overlapping faces',
  pieces: 'Pieces',
  faces: 'Triangles',
  strain_mean_pct: 'Mean strain',
  strain_p99_pct: 'Strain on 99% of the area',
  strain_max_pct: 'Worst strain',
  scale: 'Scale (1 is true size)',
  distortion: 'Distortion (4 is none)',
  angle_error: 'Angle error (1 is none)',
  seam_length: 'Seam length over the root of the area',
  seam_mismatch_pct: "Mismatch of the seams' sides",
  outline_turns: 'Turns of the outlines',
  smallest_piece_pct: 'Smallest piece',
  coverage_pct: 'Coverage of the bounding box',
  square_coverage_pct: 'Coverage of the bounding square',
  in_unit_square: 'Within the unit square (1 is yes)',
  defect_max: 'Largest inner angle defect, in radians',
  creased_pct: 'Creased edges',
  area_ratio: "Area over the original's",
  hausdorff_pct: 'Largest distance from the original',
  rms_pct: 'RMS distance from the original',
}));

/** A measure below this is rounding error. */
const NOISE = 1e-8;

export function listOf(messages, ifNone) {
  return messages.length > 0 ? element('ul', messages.map(message => element('li', [message]))) : faint(ifNone);
}

function row(heading, value, attributes = {}) {
  return element('tr', [element('th', heading, {scope: 'row'}), element('td', [value])], attributes);
}

function valueWords(key, value) {
  return typeof value === 'number' ? rounded(value, 5) + (key.endsWith('_pct') ? '%' : '') : String(value);
}

export function tableOf(entries) {
  return element('table', entries.map(([key, value]) => row([key], valueWords(key, value))));
}

/** What a node has added to one of the report's lists, where each message starts with its id. */
export function messagesOf(node, messages) {
  const start = `${node.id}: `;
  return messages.filter(message => message.startsWith(start)).map(message => message.slice(start.length));
}

function measureTable(measures) {
  const known = [...MEASURE_NAMES.keys()].filter(key => key in measures);
  const keys = [...known, ...Object.keys(measures).filter(key => !MEASURE_NAMES.has(key))];
  if (keys.length === 0) return faint('This run measured nothing.');
  return element('table', keys.map(key => {
    const isKnown = MEASURE_NAMES.has(key);
    const value = isKnown && key.endsWith('_pct') && Math.abs(measures[key]) < NOISE ? 0 : measures[key];
    const isFault = ['flipped', 'overlapping'].includes(key) && value > 0;
    return row(isKnown ? [MEASURE_NAMES.get(key), element('code', [key])] : [key], valueWords(key, value),
      isFault ? {class: 'fault'} : {});
  }));
}

function mendsOf(node, report) {
  const messages = [...messagesOf(node, report.warnings), ...node.notes];
  const counts = Object.entries(node.figures).filter(([, value]) => typeof value === 'number' && value !== 0);
  return [...messages.length > 0 ? [listOf(messages)] : [], ...counts.length > 0 ? [tableOf(counts)] : []];
}

export function showLists(report) {
  const isMender = node => node.type === 'prepare.mend';
  const menders = report.nodes.filter(node => isMender(node) && node.state === 'done');
  const mends = menders.flatMap(node => {
    const found = mendsOf(node, report);
    return menders.length > 1 && found.length > 0 ? [element('h3', [node.id]), ...found] : found;
  });
  if (mends.length === 0) mends.push(faint(menders.length > 0 ? 'None was needed.' : 'No mending was run.'));
  const notes = report.nodes.filter(node => !isMender(node))
    .flatMap(node => node.notes.map(note => `${node.id}: ${note}`));

  byId('measures').append(measureTable(report.measures));
  byId('warnings').append(listOf([...report.errors, ...report.missed, ...report.warnings], 'None.'));
  byId('mends').append(...mends);
  byId('notes').append(listOf(notes, 'None.'));
  byId('files').append(...report.files.flatMap(file => [element('span', [file]), ' ']));
  byId('lists').hidden = false;
}
