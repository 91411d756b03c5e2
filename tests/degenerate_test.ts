import * as stipple from "../mod.ts";
import { assert, assertEquals, assertMatch } from "./assert.ts";
import { lShape, unitSquare } from "./cases.ts";
import { seeds } from "./monte_carlo.ts";

const { pattern, residuals, covariateIntensity, kernelIntensity, shiftTest } = stipple;
const scattered = stipple.simulateBinomial(unitSquare, { count: 40, seed: 1 });
const line = seeds(12).map((k) => k / 11);
const PATTERNS = {
  "no points": pattern({ x: [], y: [] }, unitSquare),
  "one point": pattern({ x: [0.3], y: [0.3] }, unitSquare),
  "two corners": pattern({ x: [0, 1], y: [0, 1] }, unitSquare),
  "points on an edge": pattern({ x: line, y: line.map(() => 0) }, lShape),
  "one place": pattern({ x: line.map(() => 0.4), y: line.map(() => 0.4) }, unitSquare),
  "a huge window": stipple.rescale(scattered, 1e20),
  "a tiny window": stipple.rescale(scattered, 1e-20),
  "a strip": pattern(
    { x: scattered.x, y: scattered.y.map((y) => y / 200) },
    stipple.rectangle({ x: [0, 1], y: [0, 0.005] }),
  ),
};

const CALLS = {
  covariateTest: (p, a, b) => stipple.covariateTest(p, a, { nuisance: b }),
  torus: (p, a) => stipple.covariateTest(p, a, { correction: "torus", scale: "inverse" }),
  classes: (p, a, b) =>
    stipple.covariateTest(p, stipple.combineFields([a], (z) => z > 0 ? "high" : "low"), {
      nuisance: b,
    }),
  direction: (p, a) => stipple.covariateTest(p, stipple.field({ ...a, period: 1 })),
  mean: (p, a) => shiftTest(stipple.meanCovariate(p, a), { standardise: "regression" }),
  curve: (p, a, b) => stipple.intensityCurve(covariateIntensity(p, [a, b])),
  smooth: (p, a) =>
    stipple.smoothResiduals(residuals(covariateIntensity(p, a, { estimator: "transform" }))),
  kendall: (p, a, b) =>
    shiftTest(stipple.kendallCorrelation(residuals(covariateIntensity(p, b)), a, { samples: 20 }), {
      shifts: 19,
    }),
  logLinear: (p, a, b) => stipple.logLinearIntensity(p, [a, b]),
  cluster: (p, a) => stipple.fitCluster(p, a),
  strauss: (p, a) => stipple.fitStrauss(p, a, { radius: p.window.y[1] / 20 }),
  selection: (p, a, b) => stipple.backwardSelection(p, { a, b }),
  likelihood: (p) => stipple.selectBandwidth(p, { rule: "likelihood" }),
  ripley: (p) => stipple.kFunction(p, { correction: "ripley" }),
  border: (p) => stipple.kFunction(p, { correction: "border" }),
  global: (p) => stipple.kFunction(kernelIntensity(p)),
  local: (p) => stipple.pairCorrelation(kernelIntensity(p), { weighting: "local" }),
  map: (p) => stipple.pairCorrelationMap(p),
  envelope: (p) => stipple.envelopeTest(p, { simulations: 19, workers: 0, measure: "area" }),
  independence: (p) =>
    stipple.independenceTest(p, stipple.simulateBinomial(p.window, { count: 5, seed: 2 }), {
      shifts: 19,
      statistic: "K and D",
    }),
  gaussian: (p) =>
    stipple.independenceTest(p, stipple.simulateBinomial(p.window, { count: 5, seed: 2 }), {
      method: "gaussian",
    }),
  screen: (p) => stipple.screenPairs(stipple.relabel(p, (_, i) => i % 3)),
  simulate: (p) => stipple.simulateFit(stipple.constantIntensity(p), { seed: 1 }),
};

/** The paths of numbers that are not finite. A field may be missing outside its window. */
function notFinite(value, path) {
  if (typeof value === "number") return Number.isFinite(value) ? [] : [path];
  if (ArrayBuffer.isView(value)) {
    return value.every(Number.isFinite) ||
        (path.endsWith(".values") && value.some(Number.isFinite) && !value.includes(Infinity))
      ? []
      : [path];
  }
  return typeof value === "object" && value !== null
    ? Object.entries(value).flatMap(([key, item]) => notFinite(item, `${path}.${key}`))
    : [];
}

for (const [name, points] of Object.entries(PATTERNS)) {
  Deno.test(`${name}: each analysis gives finite values or a clear error, and leaves its input alone`, async () => {
    const side = points.window.x[1];
    const waves = (k) =>
      stipple.fieldFromFunction(
        (x, y) => Math.sin(k * x / side + 1) + Math.cos(7 * k * y / side),
        points.window,
        { resolution: 24 },
      );
    const input = [points, waves(9), waves(23)], before = structuredClone(input);
    for (const [call, run] of Object.entries(CALLS)) {
      const result = await Promise.try(run, ...input).catch((error) => error);
      if (result instanceof Error) {
        assertMatch(
          `${call}: ${result.stack}`,
          /^\w+: \w*Error: Cannot (?!read prop|destructure|convert)[a-z][^:]*: .*\. [A-Z]/,
        );
      } else assertEquals(notFinite(result, call), []);
      assert(!/NaN|undefined/.test(String(result)), `${call}: ${result}`);
    }
    assertEquals(input, before);
  });
}
