// The two views, tied together, with their buttons, legend and readout.
import {Camera, FROM_ABOVE, firstLook} from './camera.js';
import {faceCodes} from './geometry.js';
import {MODES, keyEntries, paintCorners} from './paint.js';
import {readoutOf} from './readout.js';
import {Renderer} from './renderer.js';
import {byId, counted, dimensions} from './text.js';
import {View} from './view.js';

/** How far around a fault the layout is shown, in lengths of that face. */
const FAULT_SURROUNDINGS = 4;
/** Along the layout's longest side. */
const FAULT_PATCHES = 16;

function layoutWords({facts, layout, sheets}) {
  if (facts.isTexture) return 'the unit square of a texture';
  if (sheets.length < 2) return dimensions(layout.size);
  const sizes = new Set(sheets.map(sheet => dimensions(sheet.size)));
  return `${counted(sheets.length, 'sheet')} of ${sizes.size === 1 ? [...sizes][0] : 'different sizes'}`;
}

export class Viewer {
  /** Throws NoWebGl. */
  constructor(shape, up) {
    Object.assign(this, {shape, tints: new Uint8Array(12 * shape.count), kept: -1, shown: null});
    const codes = faceCodes(shape);
    const listener = {pointed: face => this.show(face >= 0 ? face : this.kept), clicked: face => this.toggle(face)};
    const renderers = [shape.model, shape.layout].map(space => new Renderer(shape, space, this.tints, codes));
    this.views = [['model', firstLook(shape.model, up)], ['layout', FROM_ABOVE]].map(([name, home], i) => {
      const view = new View(byId(name), new Camera(shape[name], home), renderers[i], listener);
      byId(`${name}-reset`).addEventListener('click', () => {
        view.camera.reset();
        view.redraw();
      });
      return view;
    });

    byId('model-size').textContent = dimensions(shape.model.size);
    byId('layout-size').textContent = `${layoutWords(shape)}, from outside`;
    byId('key').append(...keyEntries(shape));
    for (const button of byId('modes').children) {
      button.addEventListener('click', () => this.setMode(button.dataset.mode));
    }
    document.addEventListener('keydown', event => event.key === 'Escape' && this.keep(-1));
    this.offerUpAxis(byId('model-up'));
    if (shape.faulty.length > 0) this.offerFaults(byId('show-fault'));
    this.setMode(shape.worstStrain > 0 ? 'strain' : 'pieces');
    this.show(-1);
    byId('viewer').hidden = false;
  }

  setMode(name) {
    const {colourOf, squares, legend} = MODES[name](this.shape);
    paintCorners(this.tints, colourOf);
    for (const view of this.views) {
      view.renderer.repaint(squares);
      view.redraw();
    }
    byId('legend').replaceChildren(...legend);
    for (const button of byId('modes').children) button.setAttribute('aria-pressed', button.dataset.mode === name);
  }

  show(face) {
    if (face === this.shown) return;
    this.shown = face;
    for (const view of this.views) view.light(face);
    byId('readout').replaceChildren(...readoutOf(this.shape, face));
  }

  /** This face is shown whenever no other is pointed at. */
  keep(face) {
    this.kept = face;
    this.show(face);
  }

  toggle(face) {
    this.kept = face >= 0 && this.shape.piece[face] !== this.shape.piece[this.kept] ? face : -1;
    this.show(face);
  }

  /** Not all formats say which axis is up, so the guess can be changed. */
  offerUpAxis(button) {
    const [view] = this.views;
    const axis = () => {
      const sizes = view.camera.home.up.map(Math.abs);
      return sizes.indexOf(Math.max(...sizes));
    };
    const label = () => button.textContent = `${view.camera.home.up[axis()] < 0 ? '-' : ''}${'XYZ'[axis()]} up`;
    button.addEventListener('click', () => {
      view.camera.home = firstLook(this.shape.model, [0, 1, 2].map(i => Number(i === (axis() + 1) % 3)));
      view.camera.reset();
      view.redraw();
      label();
    });
    label();
  }

  /** Each click closes in on a faulty face in the next patch of the layout that has one. */
  offerFaults(button) {
    const firsts = new Map();
    for (const face of this.shape.faulty) {
      const patch = this.shape.layout.centre(face).map(at => Math.round(FAULT_PATCHES * at)).join();
      if (!firsts.has(patch)) firsts.set(patch, face);
    }
    const faces = [...firsts.values()];
    let clicks = 0;
    button.hidden = false;
    button.addEventListener('click', () => {
      this.closeIn(faces[clicks++ % faces.length]);
      if (faces.length > 1) button.textContent = 'Show the next';
    });
  }

  closeIn(face) {
    const {layout} = this.shape;
    const [x, y] = layout.centre(face);
    const radius = Math.max(...[0, 1, 2].map(k => layout.corner(3 * face + k))
      .map(corner => Math.hypot(corner[0] - x, corner[1] - y)));
    const [, view] = this.views;
    view.camera.closeIn([x, y, 0], 2 * FAULT_SURROUNDINGS * radius);
    view.redraw();
    view.box.scrollIntoView({block: 'nearest'});
    this.keep(face);
  }
}
