// What is drawn over a view with a 2D context, in CSS pixels: names, sheets, a ruler, and the face pointed at.
import {roundBelow, rounded} from './text.js';

/** A piece shows its name if its area is that of a square with so many pixels to a side. */
const NAMED_PIXELS = 22;
const LONGEST_RULER = 110;

function write(pen, words, [x, y], font, align) {
  Object.assign(pen, {font: `${font} system-ui, sans-serif`, textAlign: align, textBaseline: 'middle',
    lineJoin: 'round', lineWidth: 3, strokeStyle: 'rgba(255, 255, 255, 0.8)', fillStyle: '#1d232b'});
  pen.strokeText(words, x, y);
  pen.fillText(words, x, y);
}

function drawSheets(pen, camera, sheets) {
  sheets.forEach(({low, high}, index) => {
    const [[left, bottom], [right, top]] = [camera.project(low), camera.project(high)];
    Object.assign(pen, {lineWidth: 1, strokeStyle: '#8f99a6'});
    pen.strokeRect(left, top, right - left, bottom - top);
    if (sheets.length === 1 || right - left < 24) return;
    write(pen, `${right - left > 70 ? 'Sheet ' : ''}${index + 1}`, [left + 1, top - 6], '10px', 'left');
  });
}

function drawNames(pen, camera, pieces) {
  const least = (NAMED_PIXELS / camera.scale) ** 2;
  for (const piece of pieces.length > 1 ? pieces : []) {
    if (piece.flatArea < least) continue;
    const [x, y] = camera.project(piece.middle);
    if (x > 0 && y > 0 && x < camera.width && y < camera.height) write(pen, piece.name, [x, y], 'bold 12px', 'center');
  }
}

function drawRuler(pen, camera) {
  const perPixel = camera.space.unit / camera.scale;
  const length = roundBelow(LONGEST_RULER * perPixel);
  pen.fillStyle = '#1d232b';
  pen.fillRect(10, camera.height - 11, length / perPixel, 2);
  write(pen, `${rounded(length)} mm`, [16 + length / perPixel, camera.height - 10], '11px', 'left');
}

export function drawLayoutMarks(pen, camera, shape) {
  drawSheets(pen, camera, shape.sheets);
  drawNames(pen, camera, shape.pieces);
  if (!shape.facts.isTexture) drawRuler(pen, camera);
}

/** A ring around the middle of a face, which finds the same spot in both views. Dashed if it is turned away. */
export function drawSpot(pen, camera, face) {
  const [a, b, c] = [0, 1, 2].map(k => camera.project(camera.space.corner(3 * face + k)));
  if ((b[0] - a[0]) * (c[1] - a[1]) > (b[1] - a[1]) * (c[0] - a[0])) pen.setLineDash([3, 3.3]);
  pen.beginPath();
  pen.arc(...camera.project(camera.space.centre(face)), 6, 0, 2 * Math.PI);
  for (const [lineWidth, strokeStyle] of [[4, 'white'], [2, '#1d232b']]) {
    Object.assign(pen, {lineWidth, strokeStyle});
    pen.stroke();
  }
}
