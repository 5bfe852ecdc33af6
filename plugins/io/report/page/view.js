// One of the two views. It draws at most once a frame, and only the layers that have changed.
import {attachControls} from './controls.js';
import {drawLayoutMarks, drawSpot} from './overlay.js';
import {element} from './text.js';

/** Device pixels to a CSS pixel. More would cost time and add little. */
const MOST_DENSITY = 2;

export class View {
  /** Calls listener.pointed(face) and .clicked(face), with -1 for none. */
  constructor(box, camera, renderer, listener) {
    Object.assign(this, {box, camera, renderer, piece: -1, face: -1, frame: 0, isStale: true, drawnPiece: null});
    this.overlay = element('canvas');
    box.append(...renderer.canvases, this.overlay);
    attachControls(box, camera, renderer.isSolid, {
      moved: () => this.redraw(),
      pointed: pixel => listener.pointed(pixel ? this.faceAt(pixel) : -1),
      clicked: pixel => listener.clicked(this.faceAt(pixel)),
    });
    new ResizeObserver(() => this.redraw()).observe(box);
    renderer.gl.domElement.addEventListener('webglcontextrestored', () => this.redraw());
  }

  faceAt(pixel) {
    if (this.isStale) this.draw();
    return this.renderer.faceAt(this.camera, pixel);
  }

  redraw() {
    this.isStale = true;
    this.schedule();
  }

  /** Lights the piece of this face, or none if it is -1. */
  light(face) {
    this.face = face;
    this.piece = face < 0 ? -1 : this.renderer.shape.piece[face];
    this.schedule();
  }

  schedule() {
    if (!this.frame) this.frame = requestAnimationFrame(() => this.draw());
  }

  draw() {
    const {box, camera, renderer} = this;
    const density = Math.min(window.devicePixelRatio, MOST_DENSITY);
    cancelAnimationFrame(this.frame);
    this.frame = 0;
    if (this.isStale) {
      Object.assign(camera, {width: Math.max(box.clientWidth, 1), height: Math.max(box.clientHeight, 1)});
      camera.update();
      renderer.drawWhole(camera, density);
    }
    if (this.isStale || this.drawnPiece !== this.piece) renderer.drawLit(camera, this.piece);
    this.isStale = false;
    this.drawnPiece = this.piece;
    box.classList.toggle('lit', this.piece >= 0);

    Object.assign(this.overlay, {width: renderer.whole.width, height: renderer.whole.height});
    const pen = this.overlay.getContext('2d');
    pen.scale(this.overlay.width / camera.width, this.overlay.height / camera.height);
    if (!renderer.isSolid) drawLayoutMarks(pen, camera, renderer.shape);
    if (this.face >= 0) drawSpot(pen, camera, this.face);
  }
}
