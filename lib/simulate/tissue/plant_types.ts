// Gives cells on fixed positions their types, with planted clumps, attraction and avoidance.
import type { Points } from "../../geometry/points.ts";
import type { Random } from "../../numeric/random.ts";
import { ascending, mean, take } from "../../numeric/summaries.ts";
import { findNeighbours, indexPairs, neighbourBuffer } from "../../pattern/pairs.ts";
import { coded } from "../../value/error.ts";
import { percent, shown } from "../../value/format.ts";

/** How the cells of one type lie. With only a share, they lie at random. */
export interface PlantedType {
  /** Its share of the cells of each compartment: one for all, or one for each by name. */
  readonly share: number | Readonly<Record<string, number>>;
  /** Gathers up to four fifths of its cells in so many round clumps, such as follicles. */
  readonly clumps?: { readonly count: number; readonly radius: number };
  /** Gives it so much more of an earlier type within r than by chance: 0.5 is half as many again. */
  readonly near?: { readonly type: string; readonly r: number; readonly effect: number };
  /** In the tumour, its share falls by the factor e with each such step away from the border. */
  readonly infiltration?: number;
}

/** The cells that are to get types. */
export interface Bed extends Points {
  /** The indices of the cells of each compartment, by name. */
  readonly compartments: Readonly<Record<string, readonly number[]>>;
  /** How far inside the tumour each cell lies. It is 0 outside. */
  readonly depth?: Float64Array;
}

/** The weight of a cell outside all clumps, as a share of the mean weight that they give. */
const BACKGROUND = 0.25;

/** Each type in turn draws its cells from those that are still free. The rest stay undefined. */
export function plantTypes(
  action: string,
  bed: Bed,
  types: Readonly<Record<string, PlantedType>>,
  random: Random,
): (string | undefined)[] {
  const labels = new Array<string | undefined>(bed.x.length).fill(undefined);
  for (const [name, { share, clumps, near, infiltration }] of Object.entries(types)) {
    const homes = Object.entries(bed.compartments).map(([compartment, members]) => ({
      members,
      wanted: Math.round(
        members.length * (typeof share === "number" ? share : share[compartment] ?? 0),
      ),
    })).filter(({ wanted }) => wanted > 0);
    const weights = clumps
      ? clumpWeights(bed, homes.flatMap(({ members }) => members), clumps, random)
      : new Float64Array(labels.length).fill(1);
    if (infiltration) {
      bed.depth?.forEach((depth, i) => weights[i] *= Math.exp(-depth / infiltration));
    }
    const neighbours = near && neighbourCounts(bed, labels, near.type, near.r);
    for (const { members, wanted } of homes) {
      const free = members.filter((i) => labels[i] === undefined);
      // The cells whose exponential clocks ring first are a weighted sample without replacement.
      const clocks = Float64Array.from(free, (i) => -Math.log(1 - random()) / weights[i]);
      const rings = neighbours
        ? tilted(
          clocks,
          take(neighbours, free),
          wanted,
          mean(take(neighbours, members)) * (1 + near.effect),
        )
        : clocks;
      if (!rings) {
        throw coded(
          "bad-argument",
          new RangeError(
            `Cannot ${action}: no cells give ${shown(name)} an excess of ${
              percent(near!.effect)
            } ` +
              `of ${shown(near!.type)} nearby. Ask for a smaller effect, or a smaller r`,
          ),
        );
      }
      for (const k of ascending(rings).subarray(0, wanted)) labels[free[k]] = name;
    }
  }
  return labels;
}

function clumpWeights(
  { x, y }: Points,
  candidates: readonly number[],
  { count, radius }: NonNullable<PlantedType["clumps"]>,
  random: Random,
): Float64Array {
  const weights = new Float64Array(x.length);
  const grid = indexPairs({ x, y }, 2 * radius);
  const found = neighbourBuffer(grid);
  for (let clump = 0; clump < count && candidates.length > 0; clump++) {
    const centre = candidates[Math.floor(random() * candidates.length)];
    findNeighbours(grid, x[centre], y[centre], 0, found);
    for (let k = 0; k < found.count; k++) {
      weights[grid.order[found.index[k]]] += Math.exp(-2 * found.square[k] / radius ** 2);
    }
  }
  const background = BACKGROUND * mean(take(weights, candidates));
  return weights.map((weight) => weight + background);
}

/** For each cell, the other cells of one type within r. */
function neighbourCounts(
  { x, y }: Points,
  labels: readonly (string | undefined)[],
  type: string,
  r: number,
): Float64Array {
  const members = [...labels.keys()].filter((i) => labels[i] === type);
  const grid = indexPairs({ x: take(x, members), y: take(y, members) }, r);
  const found = neighbourBuffer(grid);
  return x.map((_, i) => {
    findNeighbours(grid, x[i], y[i], 0, found);
    return found.count - Number(labels[i] === type);
  });
}

/**
 * Speeds each clock by exp(β · count), with the β at which the first `wanted` to ring are expected
 * to have the mean count `target`. Gives undefined if there is none.
 */
function tilted(
  clocks: Float64Array,
  counts: Float64Array,
  wanted: number,
  target: number,
): Float64Array | undefined {
  const tally = [...Map.groupBy(counts, (count) => count)].map((
    [count, all],
  ) => [count, all.length]);
  // By the time exp(t), a cell has rung with the chance 1 − exp(−exp(t + β · count)).
  const rung = (beta: number, t: number, power: number) =>
    tally.reduce(
      (total, [count, cells]) =>
        total - cells * count ** power * Math.expm1(-Math.exp(t + beta * count)),
      0,
    );
  const meanCount = (beta: number) =>
    rung(beta, root((t) => rung(beta, t, 0) - wanted, 1e4), 1) / wanted;
  const beta = root((trial) => meanCount(trial) - target, 20);
  if (Math.abs(meanCount(beta) - target) > 0.01 * target + 1e-6) return undefined;
  return clocks.map((clock, k) => Math.log(clock) - beta * counts[k]);
}

/** Where an increasing function passes 0, between −reach and reach. */
function root(f: (x: number) => number, reach: number): number {
  let x = 0;
  for (let step = reach / 2; step > 1e-5; step /= 2) x += f(x) > 0 ? -step : step;
  return x;
}
