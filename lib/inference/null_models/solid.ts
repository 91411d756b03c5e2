// The null models for points in a cuboid. Each keeps the name and the words of its planar sibling.
import { AXES, ballVolume, sameCuboid, sidesOf } from "../../geometry/cuboid.ts";
import {
  isIntensity3d,
  makeIntensity3d,
  pattern3dOf,
  type Weighted3d,
} from "../../intensity/solid/intensity3d.ts";
import { type KernelIntensity3d, kernelIntensity3d } from "../../intensity/solid/kernel3d.ts";
import type { Random } from "../../numeric/random.ts";
import type { Replicate } from "../../parallel/task.ts";
import { splitByType } from "../../pattern/edit/split_by_type.ts";
import type { Pattern } from "../../pattern/pattern.ts";
import {
  flattened,
  isPattern3d,
  lifted,
  makePattern3d,
  type Pattern3d,
} from "../../pattern/solid/pattern3d.ts";
import { uniformPoints, voxelSampler } from "../../simulate/solid.ts";
import { estimateK3d } from "../../statistic/solid/pair_curves3d.ts";
import { coded } from "../../value/error.ts";
import { shown } from "../../value/format.ts";
import { warning, type WarningSource } from "../../value/warning.ts";
import { labelling } from "./labelling.ts";
import { inCanonicalOrder, type NullModelDefinition, type Tested } from "./null_model.ts";

/** Simulates in a cuboid. For a cross statistic it gives two patterns, or one of two types. */
export type Simulator3d = (replicate: Replicate) => Pattern3d | readonly [Pattern3d, Pattern3d];

type Drawing = (replicate: Replicate) => readonly Pattern3d[];
type Prepare = (inputs: readonly Weighted3d[], tested: Tested, simulate?: Simulator3d) => Drawing;

function notApplicable(why: string): Error {
  return coded("not-applicable", new RangeError(`Cannot run the envelope test: ${why}`));
}

/** The points get new places, and keep their types and columns. */
function scattered(inputs: readonly Weighted3d[]): Drawing {
  const draws = inputs.map((input) => {
    const { window } = pattern3dOf(input);
    const points = lifted(inCanonicalOrder(flattened(pattern3dOf(input))), window);
    const draw = isIntensity3d(input)
      ? voxelSampler(window, input.voxels)
      : (random: Random, count: number) => uniformPoints(random, window, count);
    return (random: Random) =>
      makePattern3d({ ...points, ...draw(random, points.x.length), warnings: [] });
  });
  return ({ random }) => draws.map((draw) => draw(random));
}

const PREPARE: Readonly<Record<string, Prepare>> = {
  randomness: (inputs) => scattered(inputs.map(pattern3dOf)),
  intensity: scattered,
  // Labels know nothing of distances, so the planar model deals them out on the flat views.
  labelling(inputs, tested) {
    const patterns = inputs.map(pattern3dOf);
    const draw = labelling.prepare({ ...tested, inputs: patterns.map(flattened) });
    return (replicate) => draw(replicate).patterns.map((flat) => lifted(flat, patterns[0].window));
  },
  shifts([a, b]) {
    if (!isPattern3d(a) || !isPattern3d(b)) {
      throw notApplicable("shifts need two patterns of constant intensity. Pass their crossK");
    }
    return ({ random }) => {
      const [x, y, z] = sidesOf(a.window).map((side, axis) => {
        const [low] = a.window[AXES[axis]];
        const step = random() * side;
        return a[AXES[axis]].map((value) => low + (value - low + step) % side);
      });
      return [makePattern3d({ ...a, x, y, z }), b];
    };
  },
  simulator: (inputs, _, simulate) => (replicate) => {
    const given = simulate!(replicate);
    const patterns = inputs.length === 2 && isPattern3d(given)
      ? Object.values(splitByType(given))
      : [given].flat();
    const fits = (points: unknown) =>
      isPattern3d(points) && sameCuboid(points.window, pattern3dOf(inputs[0]).window);
    if (patterns.length === inputs.length && patterns.every(fits)) return patterns;
    const wanted = inputs.length === 2 ? "two patterns" : "a pattern";
    throw coded(
      "bad-simulator",
      new TypeError(`the simulator returned ${shown(given)}, not ${wanted} in the data's cuboid`),
    );
  },
};

/** The three-dimensional sibling of a planar null model. */
export function inSpace(
  against: string,
  planar: NullModelDefinition,
  simulate?: Simulator3d,
): NullModelDefinition {
  if (!Object.hasOwn(PREPARE, against)) {
    throw notApplicable(
      `the null model ${shown(against)} is planar, and the points are three-dimensional. Use ` +
        '"randomness", "intensity", "labelling", "shifts" or a simulator',
    );
  }
  // The test hands inputs and patterns on without looking into them, so their planar types do no harm.
  const inputsOf = ({ inputs }: Tested) => inputs as unknown as readonly Weighted3d[];
  return {
    describe: planar.describe,
    prepare(tested) {
      const draw = PREPARE[against](inputsOf(tested), tested, simulate);
      return (replicate) => ({ patterns: draw(replicate) as unknown as readonly Pattern[] });
    },
    warnings: (tested) =>
      ["randomness", "intensity"].includes(against) && doubts(against, inputsOf(tested), tested),
  };
}

/** The doubts about independent points as a null hypothesis. */
function doubts(against: string, inputs: readonly Weighted3d[], { curves }: Tested): WarningSource {
  const reach = Math.max(...curves.map(({ r }) => r.at(-1)!));
  return [
    against === "intensity" && inputs.some((one) => isIntensity3d(one) && one.method !== "known") &&
    warning("estimated-intensity", "the intensity was estimated, so the test is approximate"),
    inputs.length === 2 && inputs.some((input) => isClustered(input, reach)) && warning(
      "own-clustering",
      "a pattern is clustered by itself, which this null hypothesis denies, so a small p-value " +
        'does not show that the two interact. Use against: "shifts"',
    ),
  ];
}

/** Whether there are clearly more close pairs than chance gives, and at least a tenth more. */
function isClustered(input: Weighted3d, reach: number): boolean {
  const { x: { length: n }, window } = pattern3dOf(input);
  if (n < 2 || !(reach > 0)) return false;
  const r = [reach / 8, reach / 4, reach / 2];
  const pairsPerVolume = n * (n - 1) / 2 / window.volume;
  return estimateK3d([input], { r }).value.some((k, i) =>
    k > 1.1 * ballVolume(r[i]) &&
    2 * Math.sqrt(pairsPerVolume) * (Math.sqrt(k) - Math.sqrt(ballVolume(r[i]))) > 3
  );
}

/** What stands for an input when its points are replaced. A bandwidth rule is applied afresh. */
export function refit3d(input: Weighted3d, points: Pattern3d): Weighted3d {
  if (isPattern3d(input)) return points;
  if (input.method === "known") return makeIntensity3d({ ...input, pattern: points });
  const { rule, bandwidth } = input as KernelIntensity3d;
  return kernelIntensity3d(points, { bandwidth: rule ?? bandwidth });
}
