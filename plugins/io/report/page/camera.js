// A parallel projection that can be moved, zoomed and, for the model, turned about its upward axis.

/** The share of a view that its content fills at first. */
const FILL = 0.9;
/** In pixels to the longest side. Beyond that, the steps of the coordinates would show. */
const MOST_ZOOM = 4e6;
const RADIANS_PER_PIXEL = 0.008;

const turnFromY = up => new THREE.Quaternion().setFromUnitVectors(new THREE.Vector3(0, 1, 0), new THREE.Vector3(...up));

export class Camera {
  /** `home` has the first `yaw` and `pitch`, and the direction `up`. */
  constructor(space, home) {
    this.space = space;
    this.home = home;
    this.three = new THREE.OrthographicCamera();
    this.width = this.height = 1;
    this.reset();
  }

  reset() {
    this.yaw = this.home.yaw;
    this.pitch = this.home.pitch;
    this.zoom = 1;
    const [right, up, out] = this.axes();
    const [across, upwards] = [right, up].map(axis => this.extentAlong(axis));
    this.span = [across.length, upwards.length];
    this.target = right.multiplyScalar(across.middle).addScaledVector(up, upwards.middle)
      .addScaledVector(out, this.extentAlong(out).middle);
    if (this.space.axes === 2) {  // With the sheets and the tabs.
      this.span = this.space.size.map(size => size / this.space.unit);
      this.target.set(0, 0, 0);
    }
  }

  extentAlong({x, y, z}) {
    const {corners, axes} = this.space;
    let [low, high] = [Infinity, -Infinity];
    for (let at = 0; at < corners.length; at += axes) {
      const along = x * corners[at] + y * corners[at + 1] + (axes === 3 ? z * corners[at + 2] : 0);
      low = Math.min(low, along);
      high = Math.max(high, along);
    }
    return {middle: (low + high) / 2, length: high - low};
  }

  rotation() {
    const turn = new THREE.Quaternion().setFromEuler(new THREE.Euler(-this.pitch, this.yaw, 0, 'YXZ'));
    return turn.premultiply(turnFromY(this.home.up));
  }

  /** To the right, upwards, and towards the eye. */
  axes() {
    const turn = this.rotation();
    return [[1, 0, 0], [0, 1, 0], [0, 0, 1]].map(axis => new THREE.Vector3(...axis).applyQuaternion(turn));
  }

  /** Pixels to a unit of the space. */
  get scale() {
    return this.zoom * FILL / (Math.max(this.span[0] / this.width, this.span[1] / this.height) || 1);
  }

  orbit(dx, dy) {
    this.yaw -= RADIANS_PER_PIXEL * dx;
    this.pitch = Math.max(-Math.PI / 2, Math.min(Math.PI / 2, this.pitch + RADIANS_PER_PIXEL * dy));
  }

  pan(dx, dy) {
    const [right, up] = this.axes();
    this.target.addScaledVector(right, -dx / this.scale).addScaledVector(up, dy / this.scale);
  }

  /** What is at the pixel x, y stays there. */
  zoomBy(factor, x = this.width / 2, y = this.height / 2) {
    this.pan(this.width / 2 - x, this.height / 2 - y);
    this.zoom = Math.max(0.25, this.zoom * Math.min(factor, MOST_ZOOM / this.scale));
    this.pan(x - this.width / 2, y - this.height / 2);
  }

  /** Shows `point` in the middle, with about `reach` around it. */
  closeIn(point, reach) {
    this.target.set(...point);
    this.zoomBy(Math.max(1 / this.zoom, Math.min(this.width, this.height) / (2 * reach * this.scale)));
  }

  /** Brings `three` up to date. Its depth covers the whole space, wherever the target is. */
  update() {
    const [x, y] = [this.width, this.height].map(pixels => pixels / this.scale / 2);
    const depth = 1 + this.target.length();
    Object.assign(this.three, {left: -x, right: x, top: y, bottom: -y, near: -depth, far: depth});
    this.three.position.copy(this.target);
    this.three.quaternion.copy(this.rotation());
    this.three.updateProjectionMatrix();
    this.three.updateMatrixWorld();
  }

  /** In pixels from the top left, as of the last update(). */
  project([x, y, z = 0]) {
    const clip = new THREE.Vector3(x, y, z).project(this.three);
    return [(1 + clip.x) * this.width / 2, (1 - clip.y) * this.height / 2];
  }
}

export const FROM_ABOVE = {yaw: 0, pitch: 0, up: [0, 1, 0]};

/** From the front, a little to the right and above. An open surface is seen from where most of it faces. */
export function firstLook(model, up) {
  const [a, b, c, facing] = [0, 0, 0, 0].map(() => new THREE.Vector3());
  let area = 0;
  for (let at = 0; at < model.corners.length; at += 9) {
    a.fromArray(model.corners, at);
    b.fromArray(model.corners, at + 3).sub(a).cross(c.fromArray(model.corners, at + 6).sub(a));
    facing.add(b);
    area += b.length();
  }
  if (!(facing.length() > 0.3 * area)) return {yaw: 0.6, pitch: 0.35, up};
  facing.normalize();
  const [right, rise, front] = facing.applyQuaternion(turnFromY(up).conjugate()).toArray();
  if (Math.abs(rise) > 0.9) return {yaw: 0.3, pitch: Math.sign(rise) * 0.9, up};
  return {yaw: Math.atan2(right, front) + 0.3, pitch: Math.asin(rise) + 0.2, up};
}
