import * as stipple from "../../mod.ts";
import { assert, assertAlmostEquals, assertEquals, assertMatch, assertThrows } from "../assert.ts";
import { assertClose, assertRelative, unitSquare } from "../cases.ts";

const { logLinearIntensity, fitCluster, fitStrauss, responseCurve, simulateFit, toRows } = stipple;
const strips = (values, name, x = [0, 1]) =>
  stipple.field({ x, y: [0, 1], nx: values.length, ny: 1, values, name });
const soil = strips(["a", "a", "b", "c"], "soil");
const people = strips([1, 3, 8, 5], "people");
const x = [10, 0, 20, 5].flatMap((count, k) => new Array(count).fill(0.1 + k / 4));
const cases = stipple.pattern({ x, y: x.map((_, i) => i / 40) }, unitSquare);
const Z = 1.959963985;

Deno.test("with a baseline, classes give the closed-form rates, intervals and AIC", () => {
  // The classes hold 10, 20 and 5 cases among 1, 2 and 1.25 people.
  const fit = logLinearIntensity(cases, soil, { baseline: people });
  assertClose([...fit.coefficients], [Math.log(10), 0, Math.log(0.4)], 1e-7);
  assertClose([...fit.field.values], [10, 30, 80, 20], 1e-6);
  assertMatch(String(fit), /soil: c +0.4 +0.1367 to 1.17 +this class against a\n/);
  const { rateRatio, rateRatioLower, rateRatioUpper } = toRows(fit)[2];
  const factor = Math.exp(Z * Math.sqrt(1 / 10 + 1 / 5));
  assertRelative(
    [rateRatio, rateRatioLower, rateRatioUpper],
    [0.4, 0.4 / factor, 0.4 * factor],
    1e-6,
  );
  const logLikelihood = 10 * Math.log(10) + 20 * Math.log(80) + 5 * Math.log(20) - 35;
  assertAlmostEquals(fit.criterion.value, 6 - 2 * logLikelihood, 1e-6);
  const offset = stipple.combineFields([people], Math.log);
  assertClose(
    [...logLinearIntensity(cases, soil, { offset }).coefficients],
    [...fit.coefficients],
    1e-9,
  );
  const [, { upper, standardError }] = toRows(
    logLinearIntensity(cases, soil, { baseline: people, alpha: 0.1 }),
  );
  assertAlmostEquals(upper / standardError, 1.644854, 1e-5);
});

Deno.test("the options of a fit are checked", () => {
  const fit = (options) => () => logLinearIntensity(cases, soil, options);
  assertThrows(fit({ ofset: people }), TypeError, 'unknown option "ofset"');
  assertThrows(fit(people), TypeError, "unknown option");
  assertThrows(fit({ offset: people, baseline: people }), TypeError, "not both");
  assertThrows(
    fit({ baseline: strips([0, 1, 1, 1]) }),
    RangeError,
    "10 points lie where the baseline is 0",
  );
  assertThrows(fit({ baseline: strips([-1, 1]) }), RangeError, "must not be negative");
  assertThrows(fit({ offset: strips([10, 9000]) }), RangeError, "as baseline");
  assertThrows(fit({ baseline: soil }), TypeError, "as a covariate");
  assertEquals(fit({ baseline: strips([1, 0, 1, 1]) })().field.values[1], 0);
});

const east = stipple.fieldFromFunction((x) => x, unitSquare, { name: "east", resolution: 16 });
const clustered = stipple.simulateThomas(unitSquare, {
  intensity: (x) => 150 * Math.exp(x),
  parentIntensity: 60,
  sigma: 0.02,
  seed: 1,
});

Deno.test("an offset in a covariate takes its own size off that coefficient, in every model", () => {
  const regular = stipple.simulateMaternII(unitSquare, { intensity: 150, radius: 0.02, seed: 1 });
  const offset = stipple.combineFields([east], (x) => 2 * x);
  for (
    const fit of [
      (options) => logLinearIntensity(clustered, east, options),
      (options) => fitCluster(clustered, east, options),
      (options) => fitStrauss(regular, east, { radius: 0.04, ...options }),
    ]
  ) {
    const plain = fit({});
    const moved = fit({ offset });
    assertClose([moved.coefficients[0], moved.coefficients[1] + 2], [...plain.coefficients], 1e-5);
    assertRelative(
      [...moved.standardErrors, moved.criterion.value, ...(moved.trend ?? moved.field).values],
      [...plain.standardErrors, plain.criterion.value, ...(plain.trend ?? plain.field).values],
      1e-4,
    );
  }
});

Deno.test("a cluster fit's rows hold every parameter, and its penalty is the dispersion of the count", () => {
  const fit = fitCluster(clustered);
  const n = clustered.x.length;
  const { parentIntensity, sigma } = fit.interaction;
  assertEquals(toRows(fit).map(({ term, estimate }) => [term, estimate]).slice(1), [
    ["parentIntensity", parentIntensity],
    ["sigma", sigma],
    ["clusterSize", n / parentIntensity],
  ]);
  // Two points of a cluster are both inside the square with this chance.
  const inside = (1 - 2 * sigma / Math.sqrt(Math.PI)) ** 2;
  assertRelative(fit.criterion.degrees, 1 + inside * n / parentIntensity, 0.005);
  assertMatch(String(fitCluster(clustered, east)), /rate ratio +95% interval[^]*CIC/);
});

Deno.test("a response curve is relative to the window's mean, with the coefficients' interval", () => {
  const fit = fitCluster(clustered, east);
  const slope = fit.coefficients[1];
  const reach = Z * fit.standardErrors[1];
  const { value, lower, upper, warningCodes } = responseCurve(fit, "east", { at: [0.5, 1.5] });
  assertClose([...value, ...lower, ...upper].map(Math.log), [
    0,
    slope,
    0,
    slope - reach,
    0,
    slope + reach,
  ], 1e-7);
  assertEquals(warningCodes, ["extrapolation"]);
  const classes = responseCurve(logLinearIntensity(cases, soil), "soil");
  assertEquals(classes.classes, ["a", "b", "c"]);
  assertRelative([...classes.value], [1, 4, 1].map((rate) => rate / 4 ** 0.25), 1e-6);
  const aspect = stipple.field({ ...strips([0, 90, 180, 270], "aspect"), period: 360 });
  const wave = responseCurve(logLinearIntensity(clustered, aspect), "aspect", {
    at: [30, 210, 390],
  });
  assertClose([wave.value[0] * wave.value[1], wave.value[2]], [1, wave.value[0]], 1e-9);
});

Deno.test("a fit is simulated in another window, from that window's fields", () => {
  const fit = logLinearIntensity(cases, soil, { baseline: people });
  const window = stipple.rectangle({ x: [5, 7], y: [0, 1] });
  const there = (classes) => ({
    window,
    covariates: strips(classes, "soil", [5, 7]),
    baseline: strips([100, 200], "people", [5, 7]),
    seed: 1,
  });
  const intensities = (
    classes,
  ) => [...simulateFit(fit, there(classes)).simulation.intensities[0].values];
  assertRelative(intensities(["c", "b"]), [400, 2000], 1e-6);
  assertRelative(intensities(["c", "c"]), [400, 800], 1e-6);
  assertThrows(() => simulateFit(fit, there(["a", "peat"])), RangeError, "never met the class");
  assertThrows(() => simulateFit(fit, there([1, 2])), TypeError, "same sort");
  assertThrows(() => simulateFit(fit, { window }), RangeError, "has no value on");
  const cluster = fitCluster(clustered);
  const { simulation, x } = simulateFit(cluster, { window, seed: 1 });
  assertEquals(simulation.process, { name: "Thomas", ...cluster.interaction });
  assertAlmostEquals(x.length / clustered.x.length, 2, 0.7);
  assert(x.every((value) => value >= 5));
});

Deno.test("fits and simulations of the first release still print, and give rows and theory", () => {
  const { alpha: _, criterion: __, clusterSize: ___, ...stored } = fitCluster(clustered, east);
  assertEquals(toRows(stored).length, 4);
  assertEquals(responseCurve(stored, "east").alpha, 0.05);
  const process = { name: "log-Gaussian Cox", field: { scale: 0.1, variance: 2 } };
  const points = { ...clustered, simulation: { process, seed: 1, intensities: [100] } };
  assertAlmostEquals(stipple.theory(points, { r: [0.1] }).pairCorrelation[0], Math.exp(2 / Math.E));
});
