// Draws one space of a shape with WebGL, in two layers. The whole shape is drawn only when the camera or the
// colours change, and is kept in a plain canvas. The lit piece is drawn over it, against the depths that the
// whole has left, so pointing costs only as much as that piece.
import {faceGeometry, faultGeometries, ribbonsOf, sheetGeometry, sideRibbons} from './geometry.js';
import {INK} from './paint.js';
import {BEHIND_LINES, codeMaterial, colourUniform, dotMaterial, faceMaterial, faultMaterial, plainMaterial,
  ribbonMaterial} from './shaders.js';
import {element} from './text.js';

export class NoWebGl extends Error {}

/** For what lies behind something else. */
const HIDDEN = {depthFunc: THREE.GreaterDepth, depthWrite: false};
const ON_TOP = {depthWrite: false};
/** Lines get thinner where they would cover more than this share of the faces. */
const MOST_INK = 0.12;

function sceneOf(objects) {
  const scene = new THREE.Scene();
  for (const object of objects) {
    object.frustumCulled = false;
    scene.add(object);
  }
  return scene;
}

export class Renderer {
  constructor(shape, space, tints, codes) {
    const canvas = element('canvas', [], {class: 'piece'});
    const context = canvas.getContext('webgl', {antialias: true, preserveDrawingBuffer: true, stencil: false});
    if (!context) throw new NoWebGl();
    this.gl = new THREE.WebGLRenderer({canvas, context});
    this.gl.setClearColor(0, 0);
    this.gl.autoClear = this.gl.sortObjects = false;
    this.whole = element('canvas', [], {class: 'whole'});
    this.canvases = [this.whole, canvas];
    this.shape = shape;
    this.isSolid = space.axes === 3;
    this.area = this.isSolid ? shape.area / space.unit ** 2
      : shape.pieces.reduce((sum, piece) => sum + piece.flatArea, 0);
    this.uniforms = {pixel: {value: new THREE.Vector2()}, density: {value: 1}, squares: {value: 0}};
    this.lineWidth = {value: 1};
    this.litWidth = {value: 1};
    this.codeTarget = new THREE.WebGLRenderTarget(1, 1, {stencilBuffer: false});
    this.codes = null;  // The face at each pixel, once it is asked for.

    this.faces = faceGeometry(shape, space, tints, codes);
    this.seams = sideRibbons(shape, space, shape.seams);
    this.boundary = sideRibbons(shape, space, shape.boundary);
    const cuts = this.isSolid ? [] : shape.cuts;
    this.cuts = ribbonsOf(cuts.length, i => cuts[i], shape.pieces.length);
    this.faults = faultGeometries(shape, space);
    this.wholeScene = sceneOf(this.wholeObjects());
    this.litScene = sceneOf(this.litObjects());
    this.codeScene = sceneOf([new THREE.Mesh(this.faces, codeMaterial())]);
  }

  inked(channels, opacity = 1) {
    return {...this.uniforms, colour: colourUniform(channels, opacity)};
  }

  lines({geometry}, channels, width, settings = ON_TOP) {
    return new THREE.Mesh(geometry, ribbonMaterial({...this.inked(channels), width}, settings));
  }

  paintedFaces() {
    return new THREE.Mesh(this.faces, faceMaterial(this.uniforms, this.isSolid));
  }

  /** The faults and the outlines. Faults on the far side of the model show through. */
  markings() {
    const outlines = [this.lines(this.boundary, INK.boundary, this.lineWidth),
      this.lines(this.seams, INK.seam, this.lineWidth)];
    if (this.shape.faulty.length === 0) return outlines;
    const magenta = veil => ({...this.inked(this.shape.facts.faultColour), veil: {value: veil}});
    const faces = (veil, settings) => new THREE.Mesh(this.faults.faces, faultMaterial(magenta(veil), settings));
    const dots = (veil, settings) => new THREE.Points(this.faults.dots, dotMaterial(magenta(veil), settings));
    return [...this.isSolid ? [faces(3, HIDDEN), dots(2, HIDDEN)] : [], faces(0, ON_TOP), ...outlines, dots(0, ON_TOP)];
  }

  wholeObjects() {
    const sheets = sheetGeometry(this.isSolid ? [] : this.shape.sheets);
    return [
      new THREE.Mesh(sheets, plainMaterial(this.inked([255, 255, 255]), ON_TOP)),
      this.paintedFaces(),
      this.lines(this.cuts, INK.cut, {value: 1}),
      ...this.markings(),
    ];
  }

  litObjects() {
    const outlines = [this.boundary, this.seams];
    const through = () => [
      new THREE.Mesh(this.faces, plainMaterial(this.inked(INK.lit, 0.45), {...HIDDEN, ...BEHIND_LINES})),
      ...outlines.map(ribbons => this.lines(ribbons, INK.lit, {value: 1}, HIDDEN)),
    ];
    return [
      ...this.isSolid && this.shape.pieces.length > 1 ? through() : [],
      this.paintedFaces(),
      this.lines(this.cuts, INK.seam, {value: 1}),
      ...outlines.map(ribbons => this.lines(ribbons, INK.lit, this.litWidth)),
      ...this.markings(),
    ];
  }

  /** After the tints have changed. */
  repaint(squares) {
    this.faces.attributes.tint.needsUpdate = true;
    this.uniforms.squares.value = squares;
  }

  /** Draws only this piece from now on, or all if it is -1. */
  restrictTo(index) {
    const {first, count} = index < 0 ? {first: 0, count: Infinity} : this.shape.pieces[index];
    this.faces.setDrawRange(3 * first, 3 * count);
    for (const {geometry, starts} of [this.seams, this.boundary, this.cuts]) {
      if (index < 0) geometry.setDrawRange(0, Infinity);
      else geometry.setDrawRange(starts[index], starts[index + 1] - starts[index]);
    }
  }

  drawWhole(camera, density) {
    const canvas = this.gl.domElement;
    const [width, height] = [camera.width, camera.height].map(pixels => Math.round(density * pixels));
    if (canvas.width !== width || canvas.height !== height) this.gl.setSize(width, height, false);
    this.uniforms.pixel.value.set(2 / camera.width, 2 / camera.height);
    this.uniforms.density.value = density;
    const room = MOST_INK * camera.scale * this.area / (this.seams.length / 2 + this.boundary.length);
    this.lineWidth.value = Math.max(0.3, Math.min(this.isSolid ? 2 : 1.3, room));
    this.litWidth.value = 3 * this.lineWidth.value;
    this.codes = null;
    this.restrictTo(-1);
    this.gl.clear();
    this.gl.render(this.wholeScene, camera.three);
    Object.assign(this.whole, {width, height});
    this.whole.getContext('2d').drawImage(canvas, 0, 0);
  }

  drawLit(camera, piece) {
    this.gl.clearColor();
    this.restrictTo(piece);
    this.gl.render(this.litScene, camera.three);
  }

  /** The face that is seen at a pixel, or -1. */
  faceAt(camera, [x, y]) {
    const {width, height} = camera;
    if (x < 0 || y < 0 || x >= width || y >= height) return -1;
    if (!this.codes) {
      this.codes = new Uint32Array(width * height);
      this.restrictTo(-1);
      this.codeTarget.setSize(width, height);
      this.gl.setRenderTarget(this.codeTarget);
      this.gl.clear();
      this.gl.render(this.codeScene, camera.three);
      this.gl.readRenderTargetPixels(this.codeTarget, 0, 0, width, height, new Uint8Array(this.codes.buffer));
      this.gl.setRenderTarget(null);
    }
    return this.codes[(height - 1 - Math.floor(y)) * width + Math.floor(x)] - 1;
  }
}
