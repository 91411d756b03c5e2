import {
  partialC,
  partialK,
  partialSpectrum,
  polygon,
  predictionKernel,
  rectangle,
  simulatePoisson,
  simulateThomas,
  spectra,
} from "../../mod.ts";
import { besselJ1 } from "../../lib/numeric/bessel.ts";
import { deviation, mean } from "../../lib/numeric/summaries.ts";
import { simulateScenario } from "../../notebooks/scenarios.ts";
import { assert } from "../assert.ts";
import { assertMean, seeds } from "../monte_carlo.ts";
import { overDisc } from "../spectral/plain_spectra.ts";

const square = rectangle({ x: [0, 200], y: [0, 200] });
const lShape = polygon([[0, 0], [240, 0], [240, 120], [120, 120], [120, 240], [0, 240]]);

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
