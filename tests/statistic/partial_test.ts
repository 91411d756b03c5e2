import {
  lFunction,
  loadLansing,
  partialC,
  partialK,
  partialMatrix,
  partialPairCorrelation,
  partialSpectrum,
  polygon,
  predictionKernel,
  rectangle,
  simulatePoisson,
  simulateThomas,
  spectra,
} from "../../mod.ts";
import { besselJ0, besselJ1 } from "../../lib/numeric/bessel.ts";
import { deviation, mean } from "../../lib/numeric/summaries.ts";
import { cellCentres } from "../../lib/geometry/grid.ts";
import { seenAt } from "../../lib/spectral/tapers.ts";
import { simulateScenario } from "../../notebooks/scenarios.ts";
import { assert, assertAlmostEquals } from "../assert.ts";
import { assertClose, assertRelative } from "../cases.ts";
import { assertMean, seeds } from "../monte_carlo.ts";
import { overDisc } from "../spectral/plain_spectra.ts";

const { trees } = await loadLansing();
const square = rectangle({ x: [0, 200], y: [0, 200] });
const lShape = polygon([[0, 0], [240, 0], [240, 120], [120, 120], [120, 240], [0, 240]]);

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

for (const window of [square, lShape]) {
  Deno.test(`with nothing given, it is the true K of Poisson and Thomas processes in a ${window.shape}`, () => {
    const r = [3, 8, 15];
    const options = { between: ["points", "points"], r };
    for (const thomas of [false, true]) {
      const curves = seeds(150).map((seed) =>
        partialK(
          spectra(
            thomas
              ? simulateThomas(window, { parentIntensity: 0.01, intensity: 0.03, sigma: 2, seed })
              : simulatePoisson(window, { intensity: 0.03, seed }),
          ),
          options,
        ).value
      );
      r.forEach((distance, i) =>
        assertMean(
          curves.map((curve) => curve[i]),
          Math.PI * distance ** 2 + (thomas ? -100 * Math.expm1(-(distance ** 2) / 16) : 0),
        )
      );
    }
  });
}

Deno.test("partial spectra, curves and the prediction kernel match the exact cases", () => {
  const runs = seeds(150).map((seed) =>
    spectra(simulateScenario("independent pair", seed), { maxWavenumber: 0.32 })
  );
  const phi = (k) => Math.exp(-8 * Math.PI ** 2 * k * k);
  const damping = (k) => 1 + 3 * phi(k) ** 2;
  const cases = [
    ["Z", "Z", [], () => 0.01, 0.01],
    ["X", "Z", [], (k) => 0.03 * phi(k), 0],
    ["X", "X", [], (k) => 0.03 * damping(k), 0.03],
    ["X", "Y", [], (k) => 0.09 * phi(k) ** 2, 0],
    ["X", "X", ["Z"], () => 0.03, 0.03],
    ["X", "Y", ["Z"], () => 0, 0],
    ["X", "Z", ["Y"], (k) => 0.03 * phi(k) / damping(k), 0],
    ["Z", "Z", ["Y"], (k) => 0.01 / damping(k), 0.01],
  ];
  for (const [a, b, given, exact, atom] of cases) {
    const between = [a, b];
    const product = (a === "Z" ? 0.01 : 0.03) * (b === "Z" ? 0.01 : 0.03);
    assertMean(
      runs.slice(0, 100).map((all) =>
        mean(partialSpectrum(all, { between, given }).value.subarray(20, 25))
      ),
      mean([20, 21, 22, 23, 24].map((b) => exact(b / 200))),
      0.05,
    );
    const C = overDisc((k) => (exact(k) - atom) * 4 / k * besselJ1(8 * Math.PI * k), 0.6);
    assertMean(
      runs.map((all) => partialC(all, { between, given, r: [4] }).value[0] / product),
      C / product,
      100,
    );
  }
  const kernels = runs.map((all) =>
    predictionKernel(all, { of: "X", given: ["Z"], r: [2, 6] }).kernels[0]
  );
  assertMean(kernels.map(({ value }) => value[0]), 3 * Math.exp(-0.5) / (8 * Math.PI));
  assertMean(kernels.map(({ within }) => within[1]), -3 * Math.expm1(-4.5));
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

Deno.test("every scenario gives its sign", () => {
  for (
    const [scenario, between, sign] of [
      ["independent", ["X", "X"], 0],
      ["packs", ["X", "X"], 1],
      ["solitary", ["X", "X"], -1],
      ["independent pair", ["X", "Y"], 0],
      ["co-operative", ["X", "Y"], 1],
      ["co-operative", ["X", "Z"], 0],
      ["antagonistic", ["X", "Y"], -1],
      ["strong null", ["X", "Y"], 0],
    ]
  ) {
    const runs = seeds(12).map((seed) => spectra(simulateScenario(scenario, seed)));
    const [partial, ordinary] = [undefined, []].map((given) =>
      runs.map((all) => partialC(all, { between, given, r: [2.5] }).value[0])
    );
    const z = mean(partial) / deviation(partial) * Math.sqrt(12);
    assert(
      sign === 0
        ? Math.abs(z) < 3.5 && mean(ordinary) > 20 * Math.abs(mean(partial))
        : sign * z > 6,
      `${scenario}: ${z}`,
    );
  }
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
