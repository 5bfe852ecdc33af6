// The surface that shape.cpp has packed. In both its spaces, the model and the layout, the middle of the
// bounding box is the origin and its longest side is 1. Corner 3f + k is corner k of face f.
import {Column, readGaps, readRuns} from './columns.js';
import {byId} from './text.js';

export const FLIPPED = 1;
export const OVERLAPPING = 2;

export const nextCorner = corner => corner % 3 === 2 ? corner - 2 : corner + 1;

class Space {
  constructor({step, steps}, faceCount) {
    this.steps = steps;
    this.longest = Math.max(...steps, 1);
    this.axes = steps.length;
    this.unit = step * this.longest;  // What 1 is in millimetres, or in texture coordinates.
    this.size = steps.map(count => count * step);
    this.corners = new Float32Array(3 * this.axes * faceCount);
  }

  fromSteps(count, axis) {
    return (count - this.steps[axis] / 2) / this.longest;
  }

  /** As x, y and z. */
  corner(corner) {
    const at = this.axes * corner;
    return [this.corners[at], this.corners[at + 1], this.axes === 3 ? this.corners[at + 2] : 0];
  }

  centre(face) {
    const [a, b, c] = [0, 1, 2].map(k => this.corner(3 * face + k));
    return a.map((value, axis) => (value + b[axis] + c[axis]) / 3);
  }
}

/** Sorts the faces by piece, so that each piece can be drawn alone. Returns where each face goes. */
function sortByPiece(pieceOf, pieces) {
  for (const piece of pieceOf) ++pieces[piece].count;
  let first = 0;
  for (const piece of pieces) {
    piece.first = first;
    first += piece.count;
  }
  const free = pieces.map(piece => piece.first);
  return pieceOf.map(piece => free[piece]++);
}

function readCorners(shape, places) {
  const column = new Column('corners');
  const points = new Int32Array(15 * places.length + 5);  // Five coordinates each, after a point of zeros.
  let newest = 0;
  let at = 0;
  for (const face of places) {
    for (let corner = 3 * face; corner < 3 * face + 3; ++corner) {
      const back = column.next();
      if (back === 0) {
        newest += 5;
        for (let k = 0; k < 5; ++k) points[newest + k] = points[at + k] + column.nextSigned();
      }
      at = back === 0 ? newest : newest - 5 * (back - 1);
      for (let k = 0; k < 3; ++k) shape.model.corners[3 * corner + k] = shape.model.fromSteps(points[at + k], k);
      for (let k = 0; k < 2; ++k) shape.layout.corners[2 * corner + k] = shape.layout.fromSteps(points[at + 3 + k], k);
    }
  }
}

function readStrains(count, steps) {
  const column = new Column('strain');
  let level = 0;
  return new Float32Array(count).map(() => {
    level += column.nextSigned();
    return Math.sign(level) * Math.expm1(Math.abs(level) / steps);
  });
}

function readFaceNumbers(count) {
  let number = 0;
  return readRuns('number', count).map(change => number += change);
}

/** Each segment as its piece and its two ends, sorted by piece. */
function readCuts(layout) {
  const column = new Column('cuts');
  const segments = [];
  const at = [0, 0];
  const nextPoint = () => [0, 1].map(axis => layout.fromSteps(at[axis] += column.nextSigned(), axis)).concat(0);
  while (column.hasMore) {
    const piece = column.next();
    const points = Array.from({length: column.next()}, nextPoint);
    for (let i = 1; i < points.length; ++i) segments.push({piece, from: points[i - 1], to: points[i]});
  }
  return segments.sort((a, b) => a.piece - b.piece);
}

/** Gives a piece its worst strain, its faults, its box in the layout, and a place for its name. */
function survey(shape, piece) {
  const flat = shape.layout.corners;
  const [low, high, sum] = [[Infinity, Infinity], [-Infinity, -Infinity], [0, 0]];
  const middle = (face, axis) => (flat[6 * face + axis] + flat[6 * face + 2 + axis] + flat[6 * face + 4 + axis]) / 3;
  const end = piece.first + piece.count;
  let area = 0;
  Object.assign(piece, {strain: 0, flipped: 0, overlapping: 0, low, high});
  for (let face = piece.first; face < end; ++face) {
    if (Math.abs(shape.strain[face]) > Math.abs(piece.strain)) piece.strain = shape.strain[face];
    if (shape.fault[face] & FLIPPED) ++piece.flipped;
    if (shape.fault[face] & OVERLAPPING) ++piece.overlapping;
    const at = 6 * face;
    const own = Math.abs((flat[at + 2] - flat[at]) * (flat[at + 5] - flat[at + 1]) -
                         (flat[at + 3] - flat[at + 1]) * (flat[at + 4] - flat[at])) / 2;
    area += own;
    for (let axis = 0; axis < 2; ++axis) {
      sum[axis] += own * middle(face, axis);
      low[axis] = Math.min(low[axis], flat[at + axis], flat[at + 2 + axis], flat[at + 4 + axis]);
      high[axis] = Math.max(high[axis], flat[at + axis], flat[at + 2 + axis], flat[at + 4 + axis]);
    }
  }
  let nearest = piece.first;
  for (let face = piece.first, least = Infinity; face < end; ++face) {
    const distance = (middle(face, 0) - sum[0] / area) ** 2 + (middle(face, 1) - sum[1] / area) ** 2;
    if (distance < least) [nearest, least] = [face, distance];
  }
  piece.flatArea = area;
  piece.middle = shape.layout.centre(nearest);
}

export function readShape() {
  const facts = JSON.parse(byId('shape-facts').textContent);
  const count = facts.faces;
  const {names, areas} = facts.pieces;
  const sheetOf = readRuns('sheet', names.length);
  const pieces = names.map((name, i) => ({name, area: areas[i], sheet: sheetOf[i], count: 0}));
  const pieceOf = readRuns('piece', count);
  const places = sortByPiece(pieceOf, pieces);
  const sorted = values => {
    const result = new values.constructor(count);
    for (let face = 0; face < count; ++face) result[places[face]] = values[face];
    return result;
  };
  const sides = name => Uint32Array.from(readGaps(name), side => 3 * places[Math.floor(side / 3)] + side % 3).sort();
  const faces = name => readGaps(name).map(face => places[face]);
  const layout = new Space(facts.layout, count);
  const inLayout = point => point.map((steps, axis) => layout.fromSteps(steps, axis));

  const shape = {
    facts, count, pieces, layout,
    model: new Space(facts.model, count),
    sheets: facts.sheets.map(({low, high, size}) => ({low: inLayout(low), high: inLayout(high), size})),
    cuts: readCuts(layout),
    seams: sides('seams'),
    boundary: sides('boundary'),
    flipped: faces('flipped'),
    overlapping: faces('overlapping'),
    // One value to a face:
    piece: sorted(pieceOf),
    strain: sorted(readStrains(count, facts.strain.steps)),
    number: sorted(readFaceNumbers(count)),
    group: sorted(readRuns('group', count)),
    material: sorted(readRuns('material', count)),
    fault: new Uint8Array(count),
  };
  readCorners(shape, places);
  for (const face of shape.flipped) shape.fault[face] |= FLIPPED;
  for (const face of shape.overlapping) shape.fault[face] |= OVERLAPPING;
  shape.faulty = shape.flipped.concat(shape.overlapping.filter(face => !(shape.fault[face] & FLIPPED)));
  for (const piece of pieces) survey(shape, piece);
  shape.area = pieces.reduce((sum, piece) => sum + piece.area, 0);
  shape.worstStrain = pieces.reduce((worst, piece) => Math.max(worst, Math.abs(piece.strain)), 0);
  return shape;
}
