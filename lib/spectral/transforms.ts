// Fourier transforms of points, fields and the window itself, before any taper. The mode (p, q) is
// the wavenumber (p / 2 width, q / 2 height) of the bounding box, whose corner is the origin.
import {
  modeIndex,
  type Modes,
  nonuniformFft,
  type Sources,
  transformLength,
} from "../numeric/nonuniform/nonuniform_fft.ts";
import { eachNode } from "../numeric/quadrature.ts";
import type { Points } from "../geometry/points.ts";
import { createCache } from "../value/cache.ts";
import { edgesOf, height, width, type Window } from "../geometry/window.ts";

/** Single precision holds about this much, and the noise of any spectrum is far larger. */
const ACCURACY = 3.2e-7;

/** Σ weight · exp(−2πik·x). */
export function transformOf(
  window: Window,
  { x, y, weights }: Points & Sources,
  modes: Modes,
  out: Float32Array = new Float32Array(transformLength(modes)),
): Float32Array {
  const [u, v] = [x, y].map((values, axis) => {
    const [low, high] = axis ? window.y : window.x;
    const scaled = new Float64Array(values.length);
    const scale = 0.5 / (high - low);
    for (let i = 0; i < values.length; i++) {
      scaled[i] = Math.max(0, Math.min(0.5, (values[i] - low) * scale));
    }
    return scaled;
  });
  return nonuniformFft({ x: u, y: v, weights }, modes, ACCURACY, out);
}

const windowTransforms = createCache<Window, Float32Array>();

/** The mean of exp(−2πik·u) over the window. */
export function windowTransform(window: Window, modes: Modes): Float32Array {
  return windowTransforms(
    window,
    JSON.stringify(modes),
    () =>
      window.shape === "rectangle" ? rectangleTransform(modes) : polygonTransform(window, modes),
  );
}

/** On each axis, the mean of exp(−iπpt) over [0, 1] is 1 at 0, −2i/πp at odd p, and else 0. */
function rectangleTransform(modes: Modes): Float32Array {
  const values = new Float32Array(transformLength(modes));
  const along = (p: number) => p === 0 ? 1 : -2 / (Math.PI * p) * Math.abs(p % 2);
  for (let q = 0; q <= modes.up; q++) {
    for (let p = -modes.across; p <= modes.across; p++) {
      const turns = +(p !== 0) + +(q !== 0);
      values[modeIndex(modes, p, q) + turns % 2] = along(p) * along(q) * (turns === 2 ? -1 : 1);
    }
  }
  return values;
}

/** By the divergence theorem it is an integral along the outline, which quadrature makes a sum. */
function polygonTransform(window: Window, modes: Modes): Float32Array {
  const edges = edgesOf(window.rings);
  const across = width(window);
  const up = height(window);
  const nodes: number[][] = [[], [], [], []];
  for (let e = 0; e < edges.length; e += 4) {
    const dx = edges[e + 2] - edges[e];
    const dy = edges[e + 3] - edges[e + 1];
    const halfWaves = Math.abs(dx) / across * modes.across + Math.abs(dy) / up * modes.up;
    eachNode(0, 1, Math.ceil(1.5 * halfWaves + 0.001), (t, weight) => {
      [edges[e] + t * dx, edges[e + 1] + t * dy, weight * dy / up, -weight * dx / across]
        .forEach((value, k) => nodes[k].push(value));
    });
  }
  const [x, y, ...normals] = nodes.map((values) => Float64Array.from(values));
  const [values, vertical] = normals.map((weights) =>
    transformOf(window, { x, y, weights }, modes)
  );
  const scale = across * up / window.area / Math.PI;
  for (let q = 0, at = 0; q <= modes.up; q++) {
    for (let p = -modes.across; p <= modes.across; p++, at += 2) {
      const re = p * values[at] + q * vertical[at];
      const im = p * values[at + 1] + q * vertical[at + 1];
      values[at] = -im * scale / (p * p + q * q);
      values[at + 1] = re * scale / (p * p + q * q);
    }
  }
  values.set([1, 0], modeIndex(modes, 0, 0));
  return values;
}

/** The integral of cos(πpx / width) · cos(πqy / height) under the measure that has this transform. */
export function cosineMoment(values: Float32Array, modes: Modes, p: number, q: number): number {
  return (values[modeIndex(modes, p, Math.abs(q))] + values[modeIndex(modes, -p, Math.abs(q))]) / 2;
}
