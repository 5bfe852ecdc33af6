// The top of the page: what was run, and whether the result can be trusted.
import {byId, counted, duration, element} from './text.js';

const OUTCOMES = {missed: 'A limit is missed', failed: 'The run failed', refused: 'The input was refused',
  interrupted: 'The run was interrupted'};

/** From the shape itself, since a graph need not check its layout, or may only warn. */
function faultWords({flipped, overlapping}) {
  return [[flipped, 'flipped'], [overlapping, 'overlapping']].filter(([faces]) => faces.length > 0)
    .map(([faces, kind]) => counted(faces.length, `${kind} triangle`)).join(' and ');
}

function announce(kind, words, reasons) {
  document.body.className = kind;
  byId('verdict').textContent = words;
  byId('reasons').replaceChildren(...reasons.map(reason => element('li', [reason])));
  byId('trouble').hidden = reasons.length === 0;
  if (kind === 'bad') document.title = `${words} – ${document.title}`;
}

export function showVerdict(report, shape) {
  const name = (report.input || report.graph).split('/').pop();
  byId('title').textContent = name;
  byId('title').title = report.input;
  document.title = `${name} – Seamline`;
  byId('summary').textContent = [report.graph, counted(shape.pieces.length, 'piece'),
    counted(shape.count, 'triangle'), duration(report.seconds)].join(' · ');

  const faults = faultWords(shape);
  const reasons = [...report.errors, ...report.missed];
  if (faults) reasons.unshift(`Do not use this layout as it is: it has ${faults}, shown in magenta.`);
  if (report.status !== 0) {
    announce('bad', `${OUTCOMES[report.outcome] || report.outcome} (status ${report.status})`, reasons);
  } else if (faults) {
    announce('bad', 'The layout is not valid', reasons);
  } else if (report.warnings.length > 0) {
    announce('warned', `Done, with ${counted(report.warnings.length, 'warning')}`, reasons);
  } else {
    announce('good', 'Done: nothing flipped or overlapping', reasons);
  }
}

export function showUnreadable() {
  announce('bad', 'This page is incomplete', ['The file is cut short or damaged. Run the graph again.']);
}
