import { sortedKendall } from "../../lib/numeric/kendall.ts";
import * as stipple from "../../mod.ts";
import { assert, assertAlmostEquals, assertEquals, assertMatch } from "../assert.ts";
import { forSeeds, unitSquare } from "../cases.ts";
import { rejected, seeds } from "../monte_carlo.ts";

const { kendallCorrelation, residuals, covariateIntensity } = stipple;
const plainTau = (a, b) =>
  a.reduce(
    (total, _, i) =>
      total + a.reduce((inner, _, j) => inner + Math.sign(a[i] - a[j]) * Math.sign(b[i] - b[j]), 0),
    0,
  ) / (a.length * (a.length - 1));

Deno.test("the merge count equals the double sum, with ties on either side", () =>
  forSeeds(200, (draw) => {
    const n = draw.whole(2, 70);
    const [first, second] = [0, 1].map(() => draw.whole(1, 200)).map((levels) =>
      Float64Array.from({ length: n }, () => draw.whole(0, levels))
    );
    assertAlmostEquals(
      sortedKendall(first.sort(), second.slice(), new Float64Array(n)),
      plainTau(first, second),
      1e-12,
    );
  }));

Deno.test("BCI: the paper's τ, stable to 0.005, and eq. 8 at every shift", async () => {
  const { trees, elevation, gradient } = await stipple.loadBci();
  const residual = residuals(stipple.constantIntensity(trees));
  for (const [covariate, paper] of [[elevation, -0.048], [gradient, 0.249]]) {
    const { value, bandwidth } = kendallCorrelation(residual, covariate);
    assertEquals(bandwidth, 62.5);
    assertAlmostEquals(value, paper, 0.03);
    assertAlmostEquals(
      value,
      kendallCorrelation(residual, covariate, { samples: 400_000 }).value,
      0.005,
    );
  }
  const few = kendallCorrelation(residual, gradient, { samples: 60 });
  const { x, y, smoothed } = few.samples;
  const { distribution } = stipple.shiftTest(few, { shifts: 30 });
  distribution.value.forEach((tau, k) => {
    const moved = x.map((_, i) =>
      stipple.valueAt(gradient, x[i] - distribution.x[k], y[i] - distribution.y[k])
    );
    const covered = (_, i) => !Number.isNaN(moved[i]);
    assertAlmostEquals(tau, plainTau(smoothed.filter(covered), moved.filter(covered)), 1e-12);
  });
  const partial = kendallCorrelation(residuals(covariateIntensity(trees, [elevation])), gradient);
  const { candidates, criterion } = partial.selection;
  assertEquals(partial.bandwidth, candidates[criterion.indexOf(Math.min(...criterion))]);
  assertAlmostEquals(
    Math.min(...criterion),
    kendallCorrelation(partial.residual, elevation, { bandwidth: partial.bandwidth }).value ** 2,
    1e-4,
  );
  assertMatch(await stipple.plot(partial).svg(), /with the nuisance/);
});

Deno.test("the shift test of the partial τ holds its level", () => {
  const level = rejected(
    seeds(500).map((seed) => {
      const [nuisance, covariate] = stipple.simulateGaussianPair(unitSquare, {
        scale: 0.1,
        correlation: 0,
        resolution: 32,
        seed,
      });
      const points = stipple.simulatePoisson(unitSquare, {
        intensity: stipple.combineFields([nuisance], (z) => 90 * Math.exp(z)),
        seed,
      });
      return stipple.shiftTest(
        kendallCorrelation(residuals(covariateIntensity(points, nuisance)), covariate, {
          samples: 100,
          seed,
        }),
        { shifts: 199, seed },
      ).pValue;
    }),
  );
  assert(level >= 0.02 && level <= 0.075, `level ${level}`);
});
