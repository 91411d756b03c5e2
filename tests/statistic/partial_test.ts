import {
  lFunction,
  loadLansing,
  partialC,
  partialK,
  partialMatrix,
  partialPairCorrelation,
  partialSpectrum,
  rectangle,
  spectra,
} from "../../mod.ts";
import { besselJ0 } from "../../lib/numeric/bessel.ts";
import { deviation, mean } from "../../lib/numeric/summaries.ts";
import { cellCentres } from "../../lib/geometry/grid.ts";
import { seenAt } from "../../lib/spectral/tapers.ts";
import { simulateScenario } from "../../notebooks/scenarios.ts";
import { assert, assertAlmostEquals } from "../assert.ts";
import { assertClose, assertRelative } from "../cases.ts";
import { seeds } from "../monte_carlo.ts";
import { overDisc } from "../spectral/plain_spectra.ts";

const { trees } = await loadLansing();
const square = rectangle({ x: [0, 200], y: [0, 200] });

Deno.test("the direct route is the plain sum over wavenumbers, and the rotational one is near it", () => {
  const all = spectra(trees, { maxWavenumber: 30 });
  const options = { between: ["maple", "hickory"], r: [0.02, 0.05, 0.09] };
  const { real } = partialSpectrum(all, { between: options.between }).maps;
  const { x, y } = cellCentres(real);
  const density = (s) =>
    real.values.reduce(
      (total, q, k) => total + (q * besselJ0(2 * Math.PI * s * Math.hypot(x[k], y[k])) || 0),
      0,
    ) / seenAt(all.tapers, s);
  const direct = { ...options, route: "direct" };
  assertRelative(partialC(all, direct).value, options.r.map((r) => overDisc(density, r)), 2e-3);
  assertClose(
    partialPairCorrelation(all, direct).value,
    options.r.map((r) => 1 + density(r) / (514 * 703)),
    2e-4,
  );
  assertClose(partialK(all, options).value, partialK(all, direct).value, 0.005);
  assertClose(
    partialPairCorrelation(all, options).value,
    partialPairCorrelation(all, direct).value,
    0.02,
  );
});

Deno.test("all pairs from one inversion equal each pair by itself", () => {
  const all = spectra(trees, { maxWavenumber: 30 });
  const r = [0.02, 0.07];
  for (
    const options of [{ r }, { r, given: ["misc", "redoak"], route: "direct" }, {
      r,
      debias: false,
    }]
  ) {
    const { types, curves, ordinary } = partialMatrix(all, options);
    curves.forEach((row, i) =>
      row.forEach(({ value }, j) => {
        const pair = { ...options, between: [types[j], types[i]] };
        assertRelative(value, lFunction(partialK(all, pair)).value, 1e-9);
        assertRelative(
          ordinary[i][j].value,
          lFunction(partialK(all, { ...pair, given: [] })).value,
          1e-9,
        );
      })
    );
  }
});

Deno.test("debiasing removes a false regularity, and the tapered count is the steadier atom", () => {
  const runs = seeds(30).map((seed) => spectra(simulateScenario("independent", seed)));
  const options = { between: ["X", "X"], r: [2] };
  const values = (change, debias) =>
    runs.map((all) => partialK(change(all), { ...options, debias }).value[0]);
  const steady = values((all) => all, true);
  assert(mean(values((all) => all, false)) < mean(steady) - 2);
  const counted = values(
    (all) => ({ ...all, atoms: all.processes.map(({ points }) => points.x.length / square.area) }),
    true,
  );
  assert(
    deviation(steady) < deviation(counted),
    `${deviation(steady)} against ${deviation(counted)}`,
  );
});

Deno.test("in Lansing Woods the partial curves are less clustered, and black oak and hickory only follow the others", () => {
  const all = spectra(trees);
  const { types, curves, ordinary } = partialMatrix(all, {
    types: all.types.filter((name) => name !== "misc"),
  });
  const excess = ({ r, value }) => mean(value.map((l, i) => l - r[i]));
  const kept = types.map((_, i) => excess(curves[i][i]) / excess(ordinary[i][i]));
  // The others explain nothing of the red oak's slight clustering.
  types.forEach((name, i) =>
    assert(name === "redoak" ? Math.abs(kept[i] - 1) < 0.15 : kept[i] < 0.85, `${name}: ${kept[i]}`)
  );
  assert(Math.abs(excess(ordinary[1][0])) > 0.002);
  assertAlmostEquals(excess(curves[1][0]), 0, Math.abs(excess(ordinary[1][0])) / 2);
});
