// Turns the mouse, fingers and keys into moves of a camera.

/** A pointer that has moved fewer pixels than this has clicked. */
const CLICK_PIXELS = 4;
const KEY_PIXELS = 30;
const KEY_ZOOM = {'+': 1.25, '=': 1.25, '-': 0.8};
const KEY_MOVES = {ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1]};

/** Calls listener.moved() after the camera, .pointed(pixel or null), and .clicked(pixel). */
export function attachControls(box, camera, canOrbit, listener) {
  const held = new Map();  // The pixel of each pointer that is down.
  let travel = 0;

  const pixelOf = event => {
    const {left, top} = box.getBoundingClientRect();
    return [event.clientX - left, event.clientY - top];
  };
  const drag = (dx, dy, pans) => canOrbit && !pans ? camera.orbit(dx, dy) : camera.pan(dx, dy);
  const pinch = (from, to, fixed) => {
    const [before, after] = [from, to].map(([x, y]) => Math.max(1, Math.hypot(x - fixed[0], y - fixed[1])));
    camera.pan((to[0] - from[0]) / 2, (to[1] - from[1]) / 2);
    camera.zoomBy(after / before, (to[0] + fixed[0]) / 2, (to[1] + fixed[1]) / 2);
  };
  const release = event => {
    if (!held.delete(event.pointerId) || held.size > 0) return;
    box.classList.remove('dragged');
    if (event.type === 'pointerup' && event.button === 0 && travel < CLICK_PIXELS) listener.clicked(pixelOf(event));
  };

  box.addEventListener('pointerdown', event => {
    travel = held.size === 0 ? 0 : Infinity;
    held.set(event.pointerId, pixelOf(event));
    box.setPointerCapture(event.pointerId);
  });
  box.addEventListener('pointermove', event => {
    const [from, to] = [held.get(event.pointerId), pixelOf(event)];
    if (!from) {
      listener.pointed(to);
      return;
    }
    const [dx, dy] = [to[0] - from[0], to[1] - from[1]];
    travel = Math.max(travel, Math.hypot(dx, dy));
    if (travel < CLICK_PIXELS) return;
    const fixed = [...held.values()].find(pixel => pixel !== from);
    held.set(event.pointerId, to);
    if (fixed) pinch(from, to, fixed);
    else drag(dx, dy, event.shiftKey || event.buttons !== 1);
    box.classList.add('dragged');
    listener.moved();
  });
  box.addEventListener('pointerup', release);
  box.addEventListener('pointercancel', release);
  box.addEventListener('pointerleave', () => listener.pointed(null));
  box.addEventListener('contextmenu', event => event.preventDefault());

  box.addEventListener('wheel', event => {
    event.preventDefault();
    const pixels = event.deltaY * (event.deltaMode === WheelEvent.DOM_DELTA_PIXEL ? 1 : 30);
    camera.zoomBy(Math.exp(-0.002 * pixels), ...pixelOf(event));
    listener.moved();
  }, {passive: false});

  box.addEventListener('keydown', event => {
    if (event.ctrlKey || event.metaKey || event.altKey) return;
    if (event.key in KEY_MOVES) drag(...KEY_MOVES[event.key].map(sign => KEY_PIXELS * sign), event.shiftKey);
    else if (event.key in KEY_ZOOM) camera.zoomBy(KEY_ZOOM[event.key]);
    else if (event.key === 'Home') camera.reset();
    else return;
    event.preventDefault();
    listener.moved();
  });
}
