// One of the two views. It draws at most once a frame, and only the layers that have changed.
import {attachControls} from './controls.js';
import {drawLayoutMarks, drawSpot} from './overlay.js';
import {element} from './text.js';

/** Device pixels to a CSS pixel. More would cost time and add little. */
const MOST_DENSITY = 2;

export class View {
  /** Calls listener.pointed(face) and .clicked(face), with -1 for none. */
  constructor(box, camera, renderer, listener) {
    Object.assign(this, {box, camera, renderer, piece: -1, face: -1, frame: 0, isStale: true, drawnPiece: -1});
    this.overlay = element('canvas');
    box.append(...renderer.canvases, this.overlay);
    attachControls(box, camera, renderer.isSolid, {
      moved: () => {
        listener.pointed(-1);
        this.redraw();
      },
      pointed: pixel => listener.pointed(pixel ? this.faceAt(pixel) : -1),
      clicked: pixel => listener.clicked(this.faceAt(pixel)),
    });
    new ResizeObserver(() => {
      if (box.clientWidth !== camera.width || box.clientHeight !== camera.height) this.redraw();
    }).observe(box);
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
      Object.assign(this, {isStale: false, drawnPiece: -1});
    }
    if (this.piece >= 0 && this.piece !== this.drawnPiece) {  // While none is lit, its layer is only hidden.
      renderer.drawLit(camera, this.piece);
      this.drawnPiece = this.piece;
    }
    box.classList.toggle('lit', this.piece >= 0);

    Object.assign(this.overlay, {width: renderer.whole.width, height: renderer.whole.height});
    const pen = this.overlay.getContext('2d');
    pen.scale(this.overlay.width / camera.width, this.overlay.height / camera.height);
    if (!renderer.isSolid) drawLayoutMarks(pen, camera, renderer.shape);
    if (this.face >= 0) drawSpot(pen, camera, this.face);
  }
}
