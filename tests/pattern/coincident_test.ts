import {
  crossK,
  curveMatrix,
  fieldFromFunction,
  kFunction,
  knownIntensity,
  pairCorrelation,
  pattern,
  splitByType,
} from "../../mod.ts";
import { createRandom } from "../../lib/numeric/random.ts";
import { indexPairs } from "../../lib/pattern/pairs.ts";
import { mergeCoincident } from "../../lib/pattern/coincident.ts";
import { assertEquals } from "../assert.ts";
import { assertRelative, lShape, unitSquare } from "../cases.ts";

/** Two piles of mixed types among scattered points. With a spread, no two points quite coincide. */
function piled(window, spread) {
  const random = createRandom(3);
  const places = Array.from(
    { length: 1300 },
    (_, i) =>
      i % 13 === 0 ? [0.45 * random(), 0.45 * random()] : i % 3 ? [0.111, 0.222] : [0.07, 0.25],
  );
  return pattern({
    x: places.map(([x], i) => x + spread * i),
    y: places.map(([, y]) => y),
    type: places.map((_, i) => "ab"[i % 2]),
  }, window);
}

Deno.test("coincident points give the curves of points that all but coincide", () => {
  const r = [0.02, 0.06, 0.1];
  for (const window of [unitSquare, lShape]) {
    const slope = fieldFromFunction((x) => 500 + 900 * x, window, { resolution: 8 });
    const curves = (points) => {
      const { a, b } = splitByType(points);
      return [
        kFunction(points, { r }),
        kFunction(points, { r, correction: "border" }),
        kFunction(points, { r, correction: "ripley" }),
        kFunction(knownIntensity(points, slope), { r, weighting: "local" }),
        pairCorrelation(points, { r, bandwidth: 0.02 }),
        crossK(a, b, { r }),
        ...curveMatrix(points, { r }).curves.flat(),
      ].flatMap(({ value }) => [...value]);
    };
    assertRelative(curves(piled(window, 0)), curves(piled(window, 1e-13)), 1e-6);
  }
});

Deno.test("a pile of 36,000 points is searched as one point", () => {
  const x = new Float64Array(36_000).fill(0.5);
  const { index, weights, ownPairs } = mergeCoincident(indexPairs({ x, y: x }, 0.1), 1e6);
  assertEquals([index.x.length, weights[0], ownPairs[0]], [1, 36_000, 18_000 * 35_999]);
  const many = pattern({ x, y: x }, unitSquare);
  assertRelative(kFunction(many, { r: [0.1] }).value, [1], 1e-12);
});
