// Simulated data for the tests of marks, labels and neighbours. Each scenario turns a seed into the
// p-values of some tests.
import * as stipple from "../mod.ts";
import type { EnvelopeTestOptions, Field, MarkCurve, Pattern, SummaryCurve } from "../mod.ts";
import { lookup } from "../lib/field/field.ts";
import { createRandom, type Random, streamSeed } from "../lib/numeric/random.ts";
import { linspace } from "../lib/numeric/summaries.ts";
import { normal } from "../lib/numeric/variates.ts";

export type Scenario = (seed: number) => Promise<Record<string, number>>;

const square = stipple.rectangle({ x: [0, 1], y: [0, 1] });
const corner = stipple.polygon([[0, 0], [1, 0], [1, 0.5], [0.5, 0.5], [0.5, 1], [0, 1]]);
const ramp = stipple.fieldFromFunction((x) => 80 * Math.exp(1.6 * x), square, { resolution: 32 });
const r = linspace(0.01, 0.12, 12);

/** About 200 clustered points in a square, or 130 in an L, five times as dense in the east. */
export function clustered(seed: number): Pattern {
  const window = seed % 2 ? corner : square;
  const options = { parentIntensity: 30, sigma: 0.04, intensity: ramp };
  return stipple.simulateThomas(window, { ...options, seed: streamSeed(seed, 1) });
}

function smoothField(seed: number, key: number, scale = 0.15): Field {
  return stipple.simulateGaussianField(square, {
    scale,
    resolution: 32,
    seed: streamSeed(seed, key),
  });
}

type Marker = (x: number, y: number, random: Random) => number;

function marked({ x, y, window }: Pattern, seed: number, markAt: Marker): Pattern {
  const random = createRandom(streamSeed(seed, 2));
  const size = x.map((_, i) => markAt(x[i], y[i], random));
  return stipple.pattern({ x, y, columns: { size } }, window);
}

async function envelopes(
  curves: Record<string, SummaryCurve | SummaryCurve[]>,
  options: EnvelopeTestOptions,
): Promise<Record<string, number>> {
  const pValues: Record<string, number> = {};
  for (const [name, curve] of Object.entries(curves)) {
    const test = await stipple.envelopeTest(curve, { simulations: 19, workers: 0, ...options });
    pValues[name] = test.pValue;
  }
  return pValues;
}

function sizeCurves(points: Pattern): Record<string, MarkCurve> {
  const near = { r, bandwidth: 0.02 };
  return {
    markCorrelation: stipple.markCorrelation(points, near),
    markVariogram: stipple.markVariogram(points, near),
    meanMark: stipple.meanMark(points, near),
    markMoran: stipple.markMoran(points, near),
    markWeightedK: stipple.markWeightedK(points, { r }),
  };
}

/** Lognormal sizes, of which a share of the variance is a fine spatial pattern. */
function sizes(share: number): Scenario {
  return (seed) => {
    const at = share > 0 ? lookup(smoothField(seed, 3, 0.06)) : () => 0;
    const points = marked(
      clustered(seed),
      seed,
      (x, y, random) =>
        Math.exp(0.5 * (Math.sqrt(share) * at(x, y) + Math.sqrt(1 - share) * normal(random))),
    );
    return envelopes(sizeCurves(points), { seed });
  };
}

/** Sizes that follow a covariate, tested with or without it. */
function trending(
  sizeOf: (covariate: number, noise: number) => number,
  optionsFor: (covariate: Field) => EnvelopeTestOptions,
  share = 0,
): Scenario {
  return (seed) => {
    const covariate = smoothField(seed, 4);
    const at = lookup(covariate);
    const fine = share > 0 ? lookup(smoothField(seed, 3, 0.06)) : () => 0;
    const points = marked(
      clustered(seed),
      seed,
      (x, y, random) =>
        sizeOf(at(x, y), Math.sqrt(share) * fine(x, y) + Math.sqrt(1 - share) * normal(random)),
    );
    const { markCorrelation, markVariogram } = sizeCurves(points);
    return envelopes({ markCorrelation, markVariogram }, { seed, ...optionsFor(covariate) });
  };
}

const added = (covariate: number, noise: number) => 20 + 2 * covariate + 2 * noise;
const multiplied = (covariate: number, noise: number) => Math.exp(0.4 * covariate + 0.4 * noise);
const stepped = (covariate: number, noise: number) => Math.exp(+(covariate > 0) + 0.4 * noise);
const withTrend = (trend: Field) => ({ trend });
const withinClasses = (covariate: Field) => ({
  within: stipple.combineFields([covariate], (value) => value > 0 ? "high" : "low"),
});

/** A fifth of the points are cases. Within 0.15 of a point, the odds are multiplied. */
function labelled(seed: number, odds: number): Pattern {
  const { x, y, window } = clustered(seed);
  const random = createRandom(streamSeed(seed, 2));
  const centre = Math.floor(random() * x.length);
  const type = Array.from(x, (_, i) => {
    const own = 0.25 * (Math.hypot(x[i] - x[centre], y[i] - y[centre]) < 0.15 ? odds : 1);
    return random() < own / (1 + own) ? "case" : "control";
  });
  return stipple.pattern({ x, y, type }, window);
}

function labels(odds: number): Scenario {
  return (seed) => {
    const points = labelled(seed, odds);
    return envelopes({
      markConnection: stipple.markConnection(points, {
        r,
        bandwidth: 0.02,
        between: ["case", "case"],
      }),
      kDifference: stipple.kDifference(points, { r }),
      crossKDifference: stipple.crossKDifference(points, { r }),
    }, { seed });
  };
}

function risk(odds: number): Scenario {
  return (seed) => {
    const { case: cases, control } = stipple.splitByType(labelled(seed, odds));
    const { pValue } = stipple.relativeRisk(cases, control, { simulations: 19, seed });
    return Promise.resolve({ relativeRisk: pValue });
  };
}

/** Marks with a spatial pattern of their own, on points that may be denser where the covariate is high. */
function covariate(effect: number, preference: number): Scenario {
  return (seed) => {
    const field = smoothField(seed, 4, 0.1);
    const at = lookup(field);
    const own = lookup(smoothField(seed, 3, 0.1));
    const retention = stipple.combineFields(
      [field],
      (z) => 1 / (1 + Math.exp(-1 - preference * z)),
    );
    const points = marked(
      stipple.thin(clustered(seed), { retention, seed: streamSeed(seed, 5) }),
      seed,
      (x, y, random) => Math.exp(effect * at(x, y) + own(x, y) + 0.5 * normal(random)),
    );
    const { pValue } = stipple.markCovariateTest(points, field, { shifts: 199, seed });
    return Promise.resolve({ markCovariateTest: pValue });
  };
}

const close = linspace(0.005, 0.06, 12);
const STATISTICS: Record<
  "K" | "G" | "F" | "J",
  (points: stipple.Weighted, options: { r: Float64Array }) => SummaryCurve
> = {
  K: stipple.kFunction,
  G: stipple.gFunction,
  F: stipple.fFunction,
  J: stipple.jFunction,
};

function neighbours(
  simulate: (seed: number) => Pattern | stipple.Intensity,
  letters: (keyof typeof STATISTICS)[],
  options: EnvelopeTestOptions = {},
): Scenario {
  return (seed) => {
    const points = simulate(streamSeed(seed, 1));
    const curves = letters.map((letter) => STATISTICS[letter](points, { r: close }));
    const name = `${letters.join(", ")} together`;
    return envelopes({ [name]: curves }, { seed, ...options });
  };
}

const thomas = (seed: number) =>
  stipple.simulateThomas(corner, { parentIntensity: 50, sigma: 0.04, intensity: 130, seed });
const uneven = (seed: number) =>
  stipple.knownIntensity(stipple.simulatePoisson(corner, { intensity: ramp, seed }), ramp);

/** Scenarios in which the null hypothesis is true. */
export const NULLS: Record<string, Scenario> = {
  "independent sizes": sizes(0),
  "sizes that differ by class, within": trending(stepped, withinClasses),
  "an added trend, trend": trending(added, withTrend),
  "a multiplied trend, trend": trending(multiplied, withTrend),
  "random labels": labels(1),
  "even risk": risk(1),
  "marks unrelated to the covariate": covariate(0, 0),
  "the same, on points that follow it": covariate(0, 1.5),
  "clustered points, against their model": neighbours(thomas, ["K", "G", "F"], {
    against: ({ nextSeed }) => thomas(nextSeed()),
  }),
  "uneven points, against their intensity": neighbours(uneven, ["G", "J"]),
};

/** Scenarios in which it is false. */
export const ALTERNATIVES: Record<string, Scenario> = {
  "half the variance of sizes is spatial": sizes(0.5),
  "the same beside a trend, trend": trending(added, withTrend, 0.5),
  "an added trend, ignored": trending(added, () => ({})),
  "labels with a hot spot": labels(8),
  "risk with a hot spot": risk(8),
  "marks that follow the covariate": covariate(1, 0),
  "clustered points, against randomness": neighbours(thomas, ["G", "J"]),
};
