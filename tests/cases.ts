// Seeded inputs for property tests, and comparisons of arrays.
import { createRandom } from "../lib/numeric/random.ts";
import { containment } from "../lib/geometry/contains.ts";
import { field, pattern, polygon, rectangle } from "../mod.ts";
import { assert, assertAlmostEquals, assertEquals } from "./assert.ts";

export const unitSquare = rectangle({ x: [0, 1], y: [0, 1] });
export const lShape = polygon([[0, 0], [1, 0], [1, 0.5], [0.5, 0.5], [0.5, 1], [0, 1]]);

/** Runs a property on `count` seeds, and names the seed that fails. */
export function forSeeds(count, property) {
  for (let seed = 1; seed <= count; seed++) {
    const random = createRandom(seed);
    const draw = Object.assign((low = 0, high = 1) => low + (high - low) * random(), {
      whole: (low, high) => low + Math.floor((high - low + 1) * random()),
    });
    try {
      property(draw, seed);
    } catch (error) {
      error.message += ` (seed ${seed})`;
      throw error;
    }
  }
}

export function star(draw, x, y, inner, outer) {
  const n = draw.whole(7, 14);
  return Array.from({ length: n }, (_, i) => {
    const angle = 2 * Math.PI * (i + draw(0, 0.6)) / n;
    const reach = draw(inner, outer);
    return [x + reach * Math.cos(angle), y + reach * Math.sin(angle)];
  });
}

/** A star, often with a hole, and sometimes with a second part. */
export function randomPolygon(draw) {
  const rings = [star(draw, 0, 0, 3, 5)];
  if (draw() < 0.6) rings.push(star(draw, 0.3, 0, 0.5, 1.5));
  if (draw() < 0.3) rings.push(star(draw, 7, 1, 1, 1.8));
  return polygon(rings.map((ring) => draw() < 0.5 ? ring.reverse() : ring));
}

export function randomRectangle(draw) {
  return rectangle({ x: [draw(-5, -3), draw(3, 5)], y: [draw(-4, -2), draw(2, 4)] });
}

export function randomWindow(draw) {
  return draw() < 0.5 ? randomRectangle(draw) : randomPolygon(draw);
}

export function randomPattern(draw, window, n) {
  const contains = containment(window);
  const x = [];
  const y = [];
  while (x.length < n) {
    const px = draw(...window.x);
    const py = draw(...window.y);
    if (contains(px, py)) [x[x.length], y[y.length]] = [px, py];
  }
  return pattern({ x, y }, window);
}

/** Waves and noise on a grid that overhangs the window unevenly. */
export function randomField(draw, window, nx = draw.whole(12, 30), ny = draw.whole(12, 30)) {
  const [a, b, c] = [draw(2, 9), draw(2, 9), draw(0, 6)];
  const values = Array.from(
    { length: nx * ny },
    (_, i) =>
      Math.sin(a * (i % nx) / nx + c) * Math.cos(b * Math.floor(i / nx) / ny) + draw(0, 0.3),
  );
  return field({
    x: [window.x[0] - draw(), window.x[1] + draw()],
    y: [window.y[0] - draw(), window.y[1] + draw()],
    nx,
    ny,
    values,
  });
}

/** Equal to within `tolerance` times the largest expected value. */
export function assertClose(actual, expected, tolerance) {
  assertEquals(actual.length, expected.length);
  const scale = Array.from(expected).reduce((most, value) => Math.max(most, Math.abs(value)), 0);
  assert(scale > 0, "there is nothing to compare");
  for (let i = 0; i < actual.length; i++) {
    assertAlmostEquals(actual[i], expected[i], tolerance * scale, `at ${i}`);
  }
}

/** Each value within `tolerance` of its own expected size. */
export function assertRelative(actual, expected, tolerance) {
  const [got, wanted] = [actual, expected].map((values) =>
    typeof values === "number" ? [values] : values
  );
  assertEquals(got.length, wanted.length);
  for (let i = 0; i < got.length; i++) {
    assertAlmostEquals(got[i], wanted[i], tolerance * Math.abs(wanted[i]), `at ${i}`);
  }
}

export function assertWarns(value, pattern) {
  assert(
    value.warnings.some((warning) => pattern.test(warning)),
    `no warning like ${pattern} in ${JSON.stringify(value.warnings)}`,
  );
}

/** Runs `use` with a folder that is removed afterwards. */
export async function inFolder(use) {
  const folder = await Deno.makeTempDir();
  try {
    return await use(folder);
  } finally {
    await Deno.remove(folder, { recursive: true });
  }
}
