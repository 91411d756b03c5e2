import * as current from "../mod.ts";

const folder = new URL("calls/", import.meta.url);
const files = Array.from(Deno.readDirSync(folder), ({ name }) => name).sort();
const topics = await Promise.all(files.map((name) => import(new URL(name, folder).href)));

export function sceneOf(points, stipple = current) {
  const { window } = points;
  const side = window.x[1] - window.x[0];
  const waves = (k) =>
    stipple.fieldFromFunction(
      (x, y) =>
        Math.sin(k * (x - window.x[0]) / side + 1) + Math.cos(7 * k * (y - window.y[0]) / side),
      window,
      { resolution: 24 },
    );
  const other = stipple.simulateBinomial(window, { count: 25, seed: 2 });
  return {
    p: points,
    a: waves(9),
    b: waves(23),
    other,
    window,
    size: (window.y[1] - window.y[0]) / 20,
    intensity: points.x.length / window.area,
  };
}

/**
 * One or more calls of every public function that computes, through `s`. The scene has a pattern
 * `p`, two fields, another pattern, a small distance `size`, and the pattern's intensity.
 */
export function calls(s, scene) {
  return topics.flatMap((topic) => topic.default(s, scene));
}
