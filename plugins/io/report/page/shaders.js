// The materials. All project in parallel, and take `pixel`: the size of a CSS pixel in clip space.

const PROJECT = `
  uniform vec2 pixel;
  vec4 project(vec3 point) { return projectionMatrix * modelViewMatrix * vec4(point, 1.0); }`;

function material(vertex, fragment, uniforms, settings) {
  return new THREE.ShaderMaterial({
    vertexShader: PROJECT + vertex, fragmentShader: fragment, uniforms, side: THREE.DoubleSide,
    extensions: {derivatives: true}, ...settings,
  });
}

export const colourUniform = (channels, opacity = 1) =>
  ({value: new THREE.Vector4(...channels.map(channel => channel / 255), opacity)});

/** Faces step back a little, so that the lines on them show. */
export const BEHIND_LINES = {polygonOffset: true, polygonOffsetFactor: 2, polygonOffsetUnits: 8};

/** The uniform `squares` is 0 without a checkerboard. */
export function faceMaterial(uniforms, isSolid) {
  return material(`
    attribute vec2 place;
    attribute vec4 tint;
    varying vec3 colour, weights, seen;
    varying vec2 inLayout;
    void main() {
      colour = tint.rgb / 255.0;
      weights = vec3(equal(vec3(tint.a), vec3(0.0, 1.0, 2.0)));
      seen = (modelViewMatrix * vec4(position, 1.0)).xyz;
      inLayout = place;
      gl_Position = project(position);
    }`, `
    uniform float squares;
    varying vec3 colour, weights, seen;
    varying vec2 inLayout;

    // From 0 to 1. Squares that are smaller than a pixel blend to grey.
    float darkSquare(vec2 at) {
      vec2 span = fwidth(at) + 1e-6;
      vec2 wave = clamp((4.0 * abs(fract(at / 2.0 + 0.25) - 0.5) - 1.0) / span, -1.0, 1.0);
      return 0.5 + 0.5 * wave.x * wave.y * (1.0 - smoothstep(0.5, 1.0, max(span.x, span.y)));
    }

    // From 0 to 1. Only faces with room for them show their edges.
    float edge() {
      vec3 span = fwidth(weights) + 1e-6;
      vec3 away = weights / span;
      float room = 1.0 - smoothstep(0.1, 0.22, (span.x + span.y + span.z) / 3.0);
      return room * (1.0 - smoothstep(0.0, 0.9, min(away.x, min(away.y, away.z))));
    }

    void main() {
      vec3 shown = mix(colour, vec3(0.47, 0.53, 0.62), squares > 0.0 ? darkSquare(squares * inLayout) : 0.0);
      #ifdef SOLID
        vec3 normal = normalize(cross(normalize(dFdx(seen)), normalize(dFdy(seen))));
        shown *= 0.6 + 0.42 * max(dot(normal, vec3(-0.33, 0.44, 0.83)), 0.0);
        if (!gl_FrontFacing) shown = mix(shown, vec3(0.3), 0.45);
      #endif
      gl_FragColor = vec4(shown * (1.0 - 0.16 * edge()), 1.0);
    }`, uniforms, {defines: isSolid ? {SOLID: 1} : {}, ...BEHIND_LINES});
}

/** Writes each face's attribute `code` as its colour. */
export function codeMaterial() {
  return material(`
    attribute vec4 code;
    varying vec4 colour;
    void main() { colour = code / 255.0; gl_Position = project(position); }`, `
    varying vec4 colour;
    void main() { gl_FragColor = colour; }`, {}, {blending: THREE.NoBlending});
}

const PLAIN = `
  uniform vec4 colour;
  void main() { gl_FragColor = vec4(colour.rgb * colour.a, colour.a); }`;

export function plainMaterial(uniforms, settings) {
  return material('void main() { gl_Position = project(position); }', PLAIN, uniforms, settings);
}

/** WebGL's own lines are one pixel wide. Here each corner of a quad steps aside by half the `width`. */
export function ribbonMaterial(uniforms, settings) {
  return material(`
    uniform float width;
    attribute vec3 other;
    attribute float hand;
    void main() {
      gl_Position = project(position);
      vec2 along = (project(other).xy - gl_Position.xy) / pixel;
      along /= max(length(along), 1e-9);
      gl_Position.xy += width * pixel * (0.5 * hand * vec2(-along.y, along.x) - 0.25 * along);
    }`, PLAIN, uniforms, settings);
}

/** The uniform `veil` leaves out 0, 2 or 3 of every 4 pixels. Unlike opacity, that does not add up in layers. */
const VEIL = `
  uniform float veil;
  bool isVeiled() {
    vec2 odd = mod(floor(gl_FragCoord.xy), 2.0);
    return 2.0 * abs(odd.x - odd.y) + odd.y < veil;
  }`;

/** Faces whose attribute `flipped` is 1 get dark stripes. */
export function faultMaterial(uniforms, settings) {
  return material(`
    attribute float flipped;
    varying float striped;
    void main() { striped = flipped; gl_Position = project(position); }`, `${VEIL}
    uniform vec4 colour;
    varying float striped;
    void main() {
      if (isVeiled()) discard;
      float stripe = striped * step(0.7, fract((gl_FragCoord.x - gl_FragCoord.y) / 10.0));
      gl_FragColor = vec4(colour.rgb * (1.0 - 0.75 * stripe), 1.0);
    }`, uniforms, settings);
}

/** A dot for each fault that is too small to see. Its attribute `girth` is its least height. */
export function dotMaterial(uniforms, settings) {
  return material(`
    uniform float density;
    attribute float girth;
    void main() {
      float perPixel = pixel.x / projectionMatrix[0][0];
      gl_Position = project(position);
      gl_Position.z += 6.0 * perPixel * projectionMatrix[2][2];  // Towards the eye, clear of its own face.
      if (girth > 6.0 * perPixel) gl_Position.z = 2.0;           // Out of sight.
      gl_PointSize = 8.0 * density;
    }`, `${VEIL}
    uniform vec4 colour;
    void main() {
      if (isVeiled() || length(gl_PointCoord - 0.5) > 0.5) discard;
      gl_FragColor = colour;
    }`, uniforms, settings);
}
