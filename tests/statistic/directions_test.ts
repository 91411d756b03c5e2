import * as s from "../../mod.ts";
import { cellCentres } from "../../lib/geometry/grid.ts";
import { windowOverlap } from "../../lib/geometry/overlap.ts";
import { integral } from "../../lib/numeric/quadrature.ts";
import { seenAt } from "../../lib/spectral/tapers.ts";
import { assertEquals, assertMatch, assertThrows } from "../assert.ts";
import { assertClose, forSeeds, randomPattern, randomWindow, unitSquare } from "../cases.ts";

const SECTORS = [[-30, 0], [0, 90], [90, 250], [250, 330]];
const summed = (curves) =>
  curves[0].value.map((_, k) => curves.reduce((total, { value }) => total + value[k], 0));

/** Three types, of which b lies a step from a. */
function stepped(draw) {
  const window = randomWindow(draw);
  const a = randomPattern(draw, window, 150);
  const moved = { x: a.x.map((x) => x + 0.3), y: a.y.map((y) => y + draw(0, 0.2)) };
  const b = s.crop(s.pattern(moved, s.rectangle({ x: [-20, 20], y: [-20, 20] })), window);
  return { a, b, c: randomPattern(draw, window, 100) };
}

Deno.test("K in a sector is its plain sum, and the sectors add up to K", () =>
  forSeeds(3, (draw) => {
    const { a, b } = stepped(draw);
    const r = [0.4, 1];
    const overlap = windowOverlap(a.window, 1);
    for (const other of [a, b]) {
      const estimate = (options) => other === a ? s.kFunction(a, options) : s.crossK(a, b, options);
      const pairs = a.x.length * (other.x.length - +(other === a));
      const plain = ([from, to], radius) => {
        let total = 0;
        a.x.forEach((x, i) =>
          other.x.forEach((_, j) => {
            const [dx, dy] = [other.x[j] - x, other.y[j] - a.y[i]];
            const angle = (Math.atan2(dy, dx) * 180 / Math.PI + 390) % 360 - 30;
            const distance = Math.hypot(dx, dy);
            if (distance > 0 && distance <= radius && angle >= from && angle < to) {
              total += 1 / overlap(dx, dy);
            }
          })
        );
        return total * a.window.area ** 2 / pairs;
      };
      const curves = SECTORS.map((sector) => estimate({ r, sector }));
      curves.forEach(({ value }, k) =>
        assertClose(value, r.map((radius) => plain(SECTORS[k], radius)), 1e-6)
      );
      assertClose(summed(curves), estimate({ r }).value, 1e-6);
    }
  }));

Deno.test("pairs on the sides of sectors, or in one place, are counted once", () => {
  const x = Array.from({ length: 26 }, (_, i) => 0.1 + i % 5 * 0.2);
  const planted = s.pattern(
    { x, y: x.map((_, i) => 0.1 + Math.floor(i % 25 / 5) * 0.2) },
    unitSquare,
  );
  const r = [0, 0.2, 0.3];
  const quarters = [0, 90, 180, 270].map((from) =>
    s.kFunction(planted, { r, sector: [from, from + 90] })
  );
  assertClose(summed(quarters), s.kFunction(planted, { r }).value, 1e-9);
  assertClose(quarters[0].value.slice(0, 2), quarters[1].value.slice(0, 2), 1e-9);
});

Deno.test("L in a sector is r for independent points, and goes into an envelope", async () => {
  const points = s.simulateBinomial(unitSquare, { count: 1500, seed: 1 });
  const options = { r: [0.04, 0.08], sector: [20, 60] };
  const curve = s.lFunction(points, options);
  assertClose(curve.value, options.r, 0.03);
  const test = await s.envelopeTest(curve, { simulations: 9, workers: 0 });
  assertClose(test.bands[0].central, options.r, 0.02);
  assertMatch(String(curve), /directions from 20° to 60°/);
  assertThrows(
    () => s.kFunction(points, { ...options, correction: "border" }),
    RangeError,
    "sector",
  );
  assertThrows(() => s.kFunction(points, { sector: [90, 0] }), TypeError, "from < to");
});

Deno.test("partial curves in sectors add up to the isotropic curve", () =>
  forSeeds(3, (draw) => {
    const all = s.spectra(s.combinePatterns(stepped(draw)), { maxWavenumber: 2.5 });
    for (const between of [["a", "b"], ["a", "a"]]) {
      const options = { between, given: ["c"], r: [0.25, 0.5, 0.9] };
      const curves = SECTORS.map((sector) => s.partialK(all, { ...options, sector }));
      assertClose(summed(curves), s.partialK(all, { ...options, route: "direct" }).value, 2e-4);
      assertEquals(s.lFunction(curves[0]).theoretical, curves[0].r);
    }
  }));

Deno.test("the partial pair correlation in a sector is the plain inverse transform", () =>
  forSeeds(2, (draw) => {
    const parts = stepped(draw);
    const all = s.spectra(s.combinePatterns(parts), { maxWavenumber: 2 });
    const between = ["a", "b"];
    const { real, imaginary } = s.partialSpectrum(all, { between }).maps;
    const k = cellCentres(real);
    const { x, y, area } = all.window;
    const covariance = (dx, dy) =>
      real.values.reduce((total, re, cell) => {
        const phase = 2 * Math.PI * (k.x[cell] * dx + k.y[cell] * dy);
        return total + (re * Math.cos(phase) + imaginary.values[cell] * Math.sin(phase) || 0);
      }, 0) / ((x[1] - x[0]) * (y[1] - y[0]));
    const r = [0.3, 0.6];
    const plain = r.map((d) => {
      const mean = integral(
        (angle) => covariance(d * Math.cos(angle), d * Math.sin(angle)),
        0,
        Math.PI / 3,
        6,
      ) /
        (Math.PI / 3);
      return 1 + mean / seenAt(all.tapers, d) * area ** 2 / (parts.a.x.length * parts.b.x.length);
    });
    assertClose(s.partialPairCorrelation(all, { between, r, sector: [0, 60] }).value, plain, 1e-3);
  }));
