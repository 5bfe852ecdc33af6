// The buffers for one space of a shape.
import {FLIPPED, nextCorner} from './shape.js';

function geometryOf(attributes) {
  const geometry = new THREE.BufferGeometry();
  for (const [name, [values, width]] of Object.entries(attributes)) {
    geometry.setAttribute(name, new THREE.BufferAttribute(values, width));
  }
  geometry.boundingSphere = new THREE.Sphere(new THREE.Vector3(), 1);
  return geometry;
}

/** For each corner: its face's number from 1, as four bytes. */
export function faceCodes(shape) {
  const codes = new Uint32Array(3 * shape.count).map((zero, corner) => Math.floor(corner / 3) + 1);
  return new Uint8Array(codes.buffer);
}

export function faceGeometry(shape, space, tints, codes) {
  return geometryOf({position: [space.corners, space.axes], place: [shape.layout.corners, 2], tint: [tints, 4],
    code: [codes, 4]});
}

export function sheetGeometry(sheets) {
  const corners = sheets.flatMap(({low: [x0, y0], high: [x1, y1]}) => [x0, y0, x1, y0, x1, y1, x0, y0, x1, y1, x0, y1]);
  return geometryOf({position: [Float32Array.from(corners), 2]});
}

/**
 * A quad for each of `count` segments, which segmentAt(i) gives in the order of their pieces. Those of piece p
 * are drawn from starts[p] to starts[p + 1].
 */
export function ribbonsOf(count, segmentAt, pieceCount) {
  const [position, other] = [0, 0].map(() => new Float32Array(12 * count));
  const hand = new Float32Array(4 * count).map((zero, corner) => corner % 2 ? 1 : -1);
  const indices = new Uint32Array(6 * count);
  const starts = new Uint32Array(pieceCount + 1);
  const quad = [0, 1, 2, 0, 2, 3];
  let length = 0;
  for (let i = 0; i < count; ++i) {
    const {piece, from, to} = segmentAt(i);
    for (let k = 0; k < 12; ++k) {
      position[12 * i + k] = (k < 6 ? from : to)[k % 3];
      other[12 * i + k] = (k < 6 ? to : from)[k % 3];
    }
    for (let k = 0; k < 6; ++k) indices[6 * i + k] = 4 * i + quad[k];
    starts[piece + 1] += 6;
    length += Math.hypot(to[0] - from[0], to[1] - from[1], to[2] - from[2]);
  }
  for (let piece = 0; piece < pieceCount; ++piece) starts[piece + 1] += starts[piece];
  const geometry = geometryOf({position: [position, 3], other: [other, 3], hand: [hand, 1]});
  geometry.setIndex(new THREE.BufferAttribute(indices, 1));
  return {geometry, starts, length};
}

export function sideRibbons(shape, space, sides) {
  return ribbonsOf(sides.length, i => ({
    piece: shape.piece[Math.floor(sides[i] / 3)], from: space.corner(sides[i]), to: space.corner(nextCorner(sides[i])),
  }), shape.pieces.length);
}

/** The faulty faces, with the flipped ones last so that they lie on top, and a dot for each. */
export function faultGeometries(shape, space) {
  const count = shape.faulty.length;
  const [corners, flipped, centres, girths] = [9, 3, 3, 1].map(width => new Float32Array(width * count));
  const triangle = new THREE.Triangle();
  const {a, b, c} = triangle;
  const centre = new THREE.Vector3();
  shape.faulty.forEach((face, rank) => {
    const i = count - 1 - rank;
    [a, b, c].forEach((corner, k) => corner.fromArray(space.corner(3 * face + k)).toArray(corners, 9 * i + 3 * k));
    flipped.fill(shape.fault[face] & FLIPPED ? 1 : 0, 3 * i, 3 * i + 3);
    triangle.getMidpoint(centre).toArray(centres, 3 * i);
    girths[i] = 2 * triangle.getArea() / (Math.max(a.distanceTo(b), b.distanceTo(c), c.distanceTo(a)) || 1);
  });
  return {
    faces: geometryOf({position: [corners, 3], flipped: [flipped, 1]}),
    dots: geometryOf({position: [centres, 3], girth: [girths, 1]}),
  };
}
