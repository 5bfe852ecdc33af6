// Runs when the whole file has been read. The lists come first, so that they show whatever becomes of the views.
import {showGraph} from './graph.js';
import {showLists} from './lists.js';
import {NoWebGl} from './renderer.js';
import {readShape} from './shape.js';
import {byId} from './text.js';
import {showUnreadable, showVerdict} from './verdict.js';
import {Viewer} from './viewer.js';

/** Null if the file is cut short. The report is its last part. */
function readReport() {
  try {
    return JSON.parse(byId('run-report').textContent);
  } catch (error) {
    return null;
  }
}

/** Where neither the file nor the user says: STL and the generated shapes have z up, and most others y. */
const usualUp = input => !input || /\.stl$/i.test(input) ? [0, 0, 1] : [0, 1, 0];

function showViews(shape, report) {
  try {
    new Viewer(shape, shape.facts.up || usualUp(report.input));
  } catch (error) {
    const isExpected = error instanceof NoWebGl;
    byId('no-views').hidden = false;
    byId('no-views').textContent = 'The model and the layout cannot be shown: ' +
      (isExpected ? 'this browser has no WebGL, or it is switched off' : error.message) +
      '. The rest of the report is below.';
    if (!isExpected) throw error;
  }
}

function start() {
  const report = readReport();
  if (!report) {
    showUnreadable();
    return;
  }
  const shape = readShape();
  showVerdict(report, shape);
  showLists(report);
  showGraph(report);
  showViews(shape, report);
}

start();
