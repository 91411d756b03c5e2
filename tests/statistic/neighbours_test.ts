import * as s from "../../mod.ts";
import { depthIn } from "../../lib/geometry/contains.ts";
import { mean } from "../../lib/numeric/summaries.ts";
import { indexNearest, nearestDistances } from "../../lib/pattern/nearest_distances.ts";
import { evenPlaces } from "../../lib/statistic/neighbours/places.ts";
import { assert, assertAlmostEquals, assertEquals, assertThrows } from "../assert.ts";
import {
  assertClose,
  assertWarns,
  forSeeds,
  lShape,
  randomPattern,
  randomWindow,
  unitSquare,
} from "../cases.ts";

function assertWithin(actual, expected, tolerance) {
  assertEquals(actual.length, expected.length);
  actual.forEach((value, k) => assertAlmostEquals(value, expected[k], tolerance));
}

/** For each place, its distances to the points. A point is infinitely far from itself. */
const distancesTo = (to, from) =>
  Array.from(
    from.x,
    (x, i) =>
      to.x.map((_, j) =>
        from === to && i === j
          ? Infinity
          : Math.sqrt((x - to.x[j]) ** 2 + (from.y[i] - to.y[j]) ** 2)
      ),
  );
const least = (values) => values.reduce((a, b) => Math.min(a, b));
const depthsOf = ({ x, y }, window) => {
  const depth = depthIn(window);
  return x.map((_, i) => depth(x[i], y[i]));
};

/** The product-limit estimate, one observation at a time. */
function plainSurvival(from, to, r) {
  const depths = depthsOf(from, to.window);
  const seen = distancesTo(to, from).map(least)
    .map((distance, i) => ({ time: Math.min(distance, depths[i]), event: distance <= depths[i] }))
    .sort((a, b) => a.time - b.time || b.event - a.event);
  return r.map((at) =>
    seen.reduce(
      (share, { time, event }, k) =>
        event && time <= at ? share * (1 - 1 / (seen.length - k)) : share,
      1,
    )
  );
}

Deno.test("G and F of longleaf are spatstat's, to 0.005 and 0.01", async () => {
  const { trees } = await s.loadLongleaf();
  const r = [1.04, 2.04, 4.04, 6.04];
  assertWithin(
    s.gFunction(trees, { r }).value,
    [0.17741055, 0.36096452, 0.68369884, 0.84464037],
    0.0005,
  );
  assertWithin(
    s.fFunction(trees, { r }).value,
    [0.04569353, 0.15149032, 0.43096602, 0.68010004],
    0.002,
  );
});

Deno.test("G, F and J are the plain Kaplan–Meier estimates, on rectangles and polygons", () =>
  forSeeds(4, (draw) => {
    const window = randomWindow(draw);
    const [a, b] = [40, 25].map((n) => randomPattern(draw, window, n));
    const r = [0, 0.2, 0.45, 0.8];
    const [own, cross, empty] = [b, a, evenPlaces(window, 25)].map((from) =>
      plainSurvival(from, b, r)
    );
    const same = (curve, expected) => assertWithin(curve.value, expected, 1e-9);
    same(s.gFunction(b, { r }), own.map((share) => 1 - share));
    same(s.crossG(a, b, { r }), cross.map((share) => 1 - share));
    same(s.fFunction(b, { r }), empty.map((share) => 1 - share));
    same(s.jFunction(b, { r }), own.map((share, k) => share / empty[k]));
    same(s.crossJ(a, b, { r }), cross.map((share, k) => share / empty[k]));
  }));

Deno.test("the inhomogeneous forms are van Lieshout's plain products", () =>
  forSeeds(2, (draw, seed) => {
    const window = seed % 2 ? lShape : unitSquare;
    const [a, b] = [30, 40].map((n) => randomPattern(draw, window, n));
    const field = s.fieldFromFunction((x, y) => 20 + 60 * x + 10 * y, window, { resolution: 16 });
    const intensity = s.knownIntensity(b, field);
    const options = { r: [0.03, 0.08, 0.15], lowest: 18 };
    const plain = (from) => {
      const depths = depthsOf(from, window);
      const factors = b.x.map((x, j) => 1 - 18 / s.valueAt(field, x, b.y[j]));
      const all = distancesTo(b, from);
      return options.r.map((at) =>
        1 -
        mean(
          all.filter((_, i) => depths[i] >= at).map((distances) =>
            distances.reduce((product, d, j) => d <= at ? product * factors[j] : product, 1)
          ),
        )
      );
    };
    assertWithin(s.gFunction(intensity, options).value, plain(b), 1e-9);
    assertWithin(s.crossG(a, intensity, options).value, plain(a), 1e-9);
    assertWithin(s.fFunction(intensity, options).value, plain(evenPlaces(window, 40)), 1e-9);
  }));

Deno.test("the nearest points are found in tight clumps, on a line and among duplicates", () =>
  forSeeds(3, (draw, seed) => {
    const x = new Float64Array(1100).map((_, i) => i < 1000 ? 0.5 + draw(0, 1e-4) : draw());
    const y = x.map((_, i) => seed === 1 ? 0 : i < 1000 ? 0.5 + draw(0, 1e-4) : draw());
    if (seed === 3) [x, y].forEach((values) => values.fill(0.5, 0, 600));
    const index = indexNearest({ x, y });
    const plain = distancesTo(index, index).map(least).map((d) => d <= 0.06 ? d : Infinity);
    assertEquals([...nearestDistances(index, index, 0.06)], plain);
  }));

Deno.test("Poisson points follow the theory, evenly spread or not", () => {
  const field = s.fieldFromFunction((x) => 8000 + 30000 * x, lShape, { resolution: 32 });
  const uneven = s.simulatePoisson(lShape, { intensity: field, seed: 1 });
  const even = s.simulatePoisson(lShape, { intensity: 15000, seed: 2 });
  const r = [0.002, 0.004, 0.006];
  for (
    const [points, intensity] of [[even, 15000], [
      s.knownIntensity(uneven, field),
      8000 + 30000 / 64,
    ]]
  ) {
    const theory = r.map((at) => 1 - Math.exp(-intensity * Math.PI * at * at));
    const g = s.gFunction(points, { r });
    assertWithin(g.theoretical, theory, 0.01);
    assertWithin(g.value, theory, 0.015);
    assertWithin(s.fFunction(points, { r }).value, theory, 0.01);
    assertWithin(s.jFunction(points, { r }).value, [1, 1, 1], 0.06);
  }
});

Deno.test("on a planted grid, a neighbour at exactly r counts, and J ends where F reaches 1", () => {
  const x = Float64Array.from({ length: 400 }, (_, i) => 0.025 + i % 20 / 20);
  const y = x.map((_, i) => 0.025 + Math.floor(i / 20) / 20);
  const planted = s.pattern({ x, y }, unitSquare);
  assertEquals([...s.gFunction(planted, { r: [0.049, 0.05] }).value], [0, 1]);
  assertWithin(s.fFunction(planted, { r: [0.02] }).value, [Math.PI * 0.16], 0.01);
  const j = s.jFunction(planted);
  assertWarns(j, /ends early/);
  assert(j.r.at(-1) < 0.0354 && j.value.every(Number.isFinite));
  assertThrows(() => s.jFunction(planted, { r: [0.04] }), RangeError, "Use smaller distances");
});

Deno.test("G says how many points share a place, and lowest needs a varying intensity", () => {
  const { x, y } = s.simulateBinomial(unitSquare, { count: 90, seed: 1 });
  const [twice, some] = [90, 0].map((rest) =>
    s.pattern({
      x: [...x.slice(80), ...x.slice(0, rest)],
      y: [...y.slice(80), ...y.slice(0, rest)],
    }, unitSquare)
  );
  const g = s.gFunction(twice);
  assertWarns(g, /20% of the points have their nearest neighbour at distance 0/);
  assertAlmostEquals(g.value[0], 0.2);
  const once = s.pattern({ x, y }, unitSquare);
  assertWarns(s.crossG(some, once), /100% of the points/);
  assertEquals(s.gFunction(once).warnings, []);
  assertThrows(() => s.gFunction(once, { lowest: 5 }), TypeError, "an intensity that varies");
});

Deno.test("G, F and J do not depend on the unit", () => {
  const points = s.simulateBinomial(lShape, { count: 100, seed: 1 });
  for (const estimate of [s.gFunction, s.fFunction, s.jFunction]) {
    assertClose(estimate(s.rescale(points, 1000)).value, estimate(points).value, 1e-9);
  }
});
