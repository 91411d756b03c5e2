// Digests of the numbers that a broad set of calls gives, by which a change is held to a release.
import { sceneOf } from "./calls.ts";
import papers from "./calls/papers.ts";

/** The fields that only repeat a call's input. */
const INPUTS = ["inputs", "pattern", "window", "source", "residual", "covariates", "covariate"];

/** For each field that holds numbers, their count and a sum in which each has a weight of its own. */
function digest(value, path = "", sums = {}) {
  if (typeof value === "number") {
    const [count, sum] = sums[path] ?? [0, 0];
    const weight = 1 + (count * 0.618034) % 1;
    sums[path] = [count + 1, sum + (Number.isFinite(value) ? weight * Math.abs(value) : 0)];
  } else if (Array.isArray(value) || ArrayBuffer.isView(value)) {
    for (const item of value) digest(item, path, sums);
  } else if (typeof value === "object" && value !== null) {
    for (const [name, item] of Object.entries(value)) {
      if (!INPUTS.includes(name)) digest(item, `${path}.${name}`, sums);
    }
  }
  return sums;
}

/** The digest of each call in a rectangle and in a polygon, under the call's number and text. */
export async function digests(stipple) {
  const windows = {
    rectangle: stipple.rectangle({ x: [10, 13], y: [-1, 1] }),
    polygon: stipple.polygon([[0, 0], [3, 0.2], [3.2, 1.5], [1.8, 1.7], [1.6, 3], [0.1, 2.8]]),
  };
  const all = {};
  for (const [name, window] of Object.entries(windows)) {
    const options = { parentIntensity: 5, intensity: 20, sigma: 0.15, seed: 1 };
    const calls = papers(stipple, sceneOf(stipple.simulateThomas(window, options), stipple));
    for (const [k, call] of calls.entries()) {
      const called = /s\.(\w+)/.exec(String(call))?.[1];
      all[`${name} ${k} ${called}`] = await Promise.try(call).then(digest, () => "refused");
    }
  }
  return all;
}
