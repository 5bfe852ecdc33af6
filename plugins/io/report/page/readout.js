// The words about the piece and the face that are pointed at.
import {FLIPPED, OVERLAPPING} from './shape.js';
import {counted, dimensions, element, faint, percent, rounded} from './text.js';

function strainWords(strain) {
  return strain === 0 ? 'no strain' : `${percent(Math.abs(strain))} ${strain > 0 ? 'stretched' : 'compressed'}`;
}

/** Leaves out the facts and faults that are falsy. */
function line(name, facts, faults) {
  return element('p', [
    element('b', [name]),
    ...faults.filter(Boolean).flatMap(words => [' · ', element('b', [words], {class: 'fault'})]),
    ...facts.filter(Boolean).flatMap(words => [' · ', element('bdi', [words])]),
  ]);
}

function pieceLine(shape, piece) {
  const size = piece.high.map((high, axis) => (high - piece.low[axis]) * shape.layout.unit);
  return line(`Piece ${piece.name}`, [
    shape.sheets.length > 1 && `sheet ${piece.sheet + 1}`,
    counted(piece.count, 'triangle'),
    `${rounded(piece.area)} mm², ${percent(piece.area / shape.area)} of the model`,
    !shape.facts.isTexture && `${dimensions(size)} as laid out`,
    piece.strain === 0 ? 'no strain' : `at worst ${strainWords(piece.strain)}`,
  ], [
    piece.flipped && `${rounded(piece.flipped)} flipped`,
    piece.overlapping && `${rounded(piece.overlapping)} overlapping`,
  ]);
}

function faceLine(shape, face) {
  const [group, material] = [shape.facts.groups[shape.group[face]], shape.facts.materials[shape.material[face]]];
  return line(`Face ${shape.number[face]} of the input`,
    [strainWords(shape.strain[face]), group && `group ${group}`, material && `material ${material}`],
    [shape.fault[face] & FLIPPED && 'flipped', shape.fault[face] & OVERLAPPING && 'overlapping']);
}

/** For the face -1: how to use the views. */
export function readoutOf(shape, face) {
  if (face >= 0) return [pieceLine(shape, shape.pieces[shape.piece[face]]), faceLine(shape, face)];
  return [
    faint('Point at a piece to light it in both views. Click to keep it lit.'),
    faint('Drag to turn the model or move the layout, Shift-drag to move the model, and scroll or pinch to zoom.'),
  ];
}
