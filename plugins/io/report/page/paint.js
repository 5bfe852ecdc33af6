// The three ways to colour the faces, each with its legend, and the key to the lines and faults.
import {counted, cssColour, element, faint, percent, roundBelow, rounded} from './text.js';

export const INK = {
  seam: [20, 22, 28],
  boundary: [0, 122, 94],
  cut: [104, 112, 124],
  lit: [255, 176, 0],
};

/** About so many squares of the checkerboard would go along a square of the layout's area. */
const SQUARES_ACROSS = 24;
/** A scale that is closer to 1 than this is true size. */
const SCALE_TOLERANCE = 0.001;

/** Hues from orange to blue, far apart for neighbouring numbers. None is near the magenta of faults. */
function pieceColour(index) {
  const hue = 15 + 235 * ((0.6 + 0.618034 * index) % 1);
  const colour = new THREE.Color().setHSL(hue / 360, 0.58, [0.66, 0.78, 0.56][index % 3]);
  return colour.toArray().map(channel => 255 * channel);
}

function strainMode(shape) {
  const {ramp, range, scale} = shape.facts.strain;
  const steps = (ramp.length - 1) / 2;
  const bar = element('div', [], {class: 'ramp'});
  bar.style.background = `linear-gradient(to right, ${ramp.map(cssColour).join(', ')})`;
  const end = `${shape.worstStrain > range ? '≥ ' : ''}${percent(range)}`;
  const ticks = [`${end} compressed`, '0', `${end} stretched`].map(words => element('span', [words]));
  const isScaled = !shape.facts.isTexture && Math.abs(scale - 1) > SCALE_TOLERANCE;
  return {
    colourOf: face => ramp[steps + Math.round(steps * Math.max(-1, Math.min(1, shape.strain[face] / range)))],
    squares: 0,
    legend: [
      element('div', [bar, element('div', ticks, {class: 'ticks'})], {class: 'scale'}),
      faint(`Worst: ${percent(shape.worstStrain)}` +
            (isScaled ? `, besides the layout's scale of ${rounded(scale)}` : '')),
    ],
  };
}

function checkerMode(shape) {
  const area = shape.pieces.reduce((sum, piece) => sum + piece.flatArea, 0) || 1;
  const side = roundBelow(1.5 * shape.layout.unit * Math.sqrt(area) / SQUARES_ACROSS);
  const white = [250, 250, 248];
  return {
    colourOf: () => white,
    squares: shape.layout.unit / side,
    legend: [faint(`Squares of ${rounded(side)} ${shape.facts.isTexture ? "of the texture's side" : 'mm'} ` +
                   'in the layout. On the model they show how it distorts.')],
  };
}

function piecesMode(shape) {
  const colours = shape.pieces.map((piece, index) => pieceColour(index));
  return {
    colourOf: face => colours[shape.piece[face]],
    squares: 0,
    legend: [faint(`${counted(colours.length, 'piece')}. A piece has the same colour in both views.`)],
  };
}

/** Each gives colourOf(face), the checkerboard's squares to a unit of the layout or 0, and its legend. */
export const MODES = {strain: strainMode, checker: checkerMode, pieces: piecesMode};

/** Gives each corner its face's colour, and then its own number in the face. */
export function paintCorners(tints, colourOf) {
  for (let face = 0, at = 0; at < tints.length; ++face) {
    const colour = colourOf(face);
    for (let k = 0; k < 3; ++k, at += 4) {
      tints[at] = colour[0];
      tints[at + 1] = colour[1];
      tints[at + 2] = colour[2];
      tints[at + 3] = k;
    }
  }
}

export function keyEntries(shape) {
  const magenta = cssColour(shape.facts.faultColour);
  return [
    [shape.seams, 'Seam', 'line', cssColour(INK.seam)],
    [shape.boundary, 'Boundary', 'line', cssColour(INK.boundary)],
    [shape.cuts, 'Tabs or allowance', 'line', cssColour(INK.cut)],
    [shape.overlapping, 'Overlapping', 'area', magenta],
    [shape.flipped, 'Flipped', 'area', `repeating-linear-gradient(135deg, ${magenta} 0 4px, #400037 4px 6px)`],
  ].filter(([items]) => items.length > 0).map(([, words, kind, background]) => {
    const sample = element('i', [], {class: kind});
    sample.style.background = background;
    return element('li', [sample, words]);
  });
}
