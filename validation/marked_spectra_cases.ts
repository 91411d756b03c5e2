// Processes whose marked and directional partial curves are known exactly. Each case gives, from a
// seed, the estimate of K less that of independent points, and says what it should be.
import * as stipple from "../mod.ts";
import type { PartialCurveOptions, Pattern, Sector, Spectra } from "../mod.ts";
import { besselJ1 } from "../lib/numeric/bessel.ts";
import { integral } from "../lib/numeric/quadrature.ts";
import { createRandom, type Random, streamSeed } from "../lib/numeric/random.ts";
import { deviation, mean } from "../lib/numeric/summaries.ts";
import { normal } from "../lib/numeric/variates.ts";

export const r = [2, 4, 8];
const window = stipple.rectangle({ x: [0, 200], y: [0, 200] });
const wider = stipple.rectangle({ x: [-20, 220], y: [-20, 220] });
const PARENTS = 0.01;
const SIGMA = 1.5;
const OFFSPRING = 4;

type Point = { x: number; y: number; type: string; a: number; b: number };

function poisson(type: string, intensity: number, seed: number): Point[] {
  const { x, y } = stipple.simulatePoisson(wider, { intensity, seed });
  return Array.from(x, (_, i) => ({ x: x[i], y: y[i], type, a: NaN, b: NaN }));
}

/** A Poisson number of points about each parent, moved by a step and by normal noise. */
function offspring(
  parents: Point[],
  type: string,
  size: number,
  step: number[],
  random: Random,
): Point[] {
  return parents.flatMap((parent) => {
    const children = [];
    const wait = () => -Math.log(1 - random());
    for (let time = wait(); time < size; time += wait()) {
      const x = parent.x + step[0] + SIGMA * normal(random);
      children.push({ ...parent, type, x, y: parent.y + step[1] + SIGMA * normal(random) });
    }
    return children;
  });
}

function inWindow(points: Point[]): Pattern {
  return stipple.pattern(
    points.filter(({ x, y }) => Math.min(x, y) >= 0 && Math.max(x, y) <= 200),
    window,
  );
}

/** Clusters. Each of two marks is its cluster's standard normal level, plus noise of its own. */
export function families(seed: number, shared = 1): Pattern {
  const random = createRandom(streamSeed(seed, 1));
  const parents = poisson("Z", PARENTS, seed).map((parent) => ({
    ...parent,
    a: shared * normal(random),
  }));
  return inWindow(
    offspring(parents, "X", OFFSPRING, [0, 0], random)
      .map((point) => ({ ...point, a: point.a + normal(random), b: point.a + normal(random) })),
  );
}

const bump = (square: number) => Math.exp(-square / (2 * SIGMA ** 2));

/** Two independent Poisson types. The mark of X is noise plus a bump about each point of Z. */
export function shaded(seed: number): Pattern {
  const random = createRandom(streamSeed(seed, 1));
  const sources = poisson("Z", 2 * PARENTS, seed);
  const columns = Map.groupBy(sources, ({ x }) => Math.floor(x / 8));
  const marked = poisson("X", 0.04, streamSeed(seed, 2)).map((point) => {
    const near = [-1, 0, 1].flatMap((step) => columns.get(Math.floor(point.x / 8) + step) ?? []);
    const shade = near.reduce(
      (total, { x, y }) => total + bump((x - point.x) ** 2 + (y - point.y) ** 2),
      0,
    );
    return { ...point, a: shade + 0.3 * normal(random) };
  });
  return inWindow([...sources, ...marked]);
}

const STEP = [3, 1];

/** Y clusters about Z, and X about Y, a step away. */
function downwind(seed: number): Pattern {
  const random = createRandom(streamSeed(seed, 1));
  const z = poisson("Z", PARENTS, seed);
  const y = offspring(z, "Y", OFFSPRING, [0, 0], random);
  return inWindow([...z, ...y, ...offspring(y, "X", 1, STEP, random)]);
}

/** The share of a normal distribution with this variance on each axis that lies in a disc. */
const inDisc = (radius: number, variance: number) =>
  1 - Math.exp(-radius * radius / (2 * variance));

/** The share of the steps from Y to its offspring that lie in a sector of a disc. */
function inWedge(radius: number, [from, to]: Sector): number {
  const along = (angle: number) =>
    integral(
      (d) => d * bump((d * Math.cos(angle) - STEP[0]) ** 2 + (d * Math.sin(angle) - STEP[1]) ** 2),
      0,
      radius,
      8,
    );
  return integral(along, from * Math.PI / 180, to * Math.PI / 180, 16) / (2 * Math.PI * SIGMA ** 2);
}

/**
 * With B = μ exp(−4π²σ²k²), the spectra of the standardised marks are λ(2 + B)/2 and λ(1 + B)/2
 * between them. Given the other, each has λ(2 − 1/(2 + B))/2, whose atom is 3λ/4.
 */
function givenTheOther(radius: number): number {
  const excess = (k: number) =>
    (0.5 - 1 / (2 + OFFSPRING * Math.exp(-((2 * Math.PI * SIGMA * k) ** 2)))) / 2;
  const transform = (k: number) =>
    2 * Math.PI * radius * besselJ1(2 * Math.PI * k * radius) * excess(k);
  return integral(transform, 0, 1, 100) / (PARENTS * OFFSPRING);
}

/** The variance of the shaded mark, by Campbell's theorem. */
const SHADE = 2 * PARENTS * Math.PI * SIGMA ** 2 + 0.3 ** 2;

interface Curve {
  readonly options: PartialCurveOptions;
  exact(radius: number): number;
}

const sectorCase = (sector: Sector): Curve => ({
  options: { between: ["Y", "X"], given: ["Z"], sector },
  exact: (radius) => inWedge(radius, sector) / (PARENTS * OFFSPRING),
});

export const CASES: { spectraOf(seed: number): Spectra; curves: Record<string, Curve> }[] = [{
  spectraOf: (seed) => stipple.spectra(families(seed), { marks: ["a", "b"], maxWavenumber: 0.5 }),
  curves: {
    "a mark shared in clusters": {
      options: { between: ["a", "a"], given: ["X"] },
      exact: (radius) => inDisc(radius, 2 * SIGMA ** 2) / (2 * PARENTS),
    },
    "between two such marks": {
      options: { between: ["a", "b"] },
      exact: (radius) => inDisc(radius, 2 * SIGMA ** 2) / (2 * PARENTS),
    },
    "one, given the other": { options: { between: ["a", "a"] }, exact: givenTheOther },
  },
}, {
  spectraOf: (seed) => stipple.spectra(shaded(seed), { marks: ["a"], maxWavenumber: 0.5 }),
  curves: {
    "a mark raised near Z, with Z": {
      options: { between: ["a", "Z"] },
      exact: (radius) => 2 * Math.PI * SIGMA ** 2 * inDisc(radius, SIGMA ** 2) / Math.sqrt(SHADE),
    },
    "with itself": {
      options: { between: ["a", "a"], given: [] },
      exact: (radius) =>
        2 * PARENTS * (2 * Math.PI * SIGMA ** 2) ** 2 * inDisc(radius, 2 * SIGMA ** 2) / SHADE,
    },
    "with itself, given Z": { options: { between: ["a", "a"] }, exact: () => 0 },
  },
}, {
  spectraOf: (seed) => stipple.spectra(downwind(seed), { maxWavenumber: 0.5 }),
  curves: {
    "offspring downwind, −45° to 45°": sectorCase([-45, 45]),
    "45° to 135°": sectorCase([45, 135]),
    "135° to 315°": sectorCase([135, 315]),
  },
}];

/** For each curve of a case: the mean and standard error of K less that of independent points. */
export function measured({ spectraOf, curves }: typeof CASES[number], seeds: number[]): {
  curve: string;
  r: number;
  exact: number;
  mean: number;
  error: number;
}[] {
  const runs = seeds.map(spectraOf).map((all) =>
    Object.values(curves).map(({ options }) => stipple.partialK(all, { ...options, r }))
  );
  return Object.entries(curves).flatMap(([curve, { exact }], c) =>
    r.map((radius, d) => {
      const values = runs.map((run) => run[c].value[d] - run[c].theoretical[d]);
      const error = deviation(values) / Math.sqrt(values.length);
      return { curve, r: radius, exact: exact(radius), mean: mean(values), error };
    })
  );
}
