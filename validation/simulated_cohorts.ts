// Cohorts whose co-location is known, for the validation page, the tests and the notebook.
import { type Cohort, cohort, type Pattern, pattern, rectangle } from "../mod.ts";

export const FIELD = rectangle({ x: [0, 300], y: [0, 300], unit: "µm" });
const WAVELENGTH = 150;

/** One group of subjects. */
export interface Arm {
  readonly subjects: number;
  /** The mean of the `strength` of its subjects. */
  readonly strength?: number;
  /** Factors on the share of B cells, and on the number of all cells. */
  readonly abundance?: number;
  readonly density?: number;
}

export interface CohortModel {
  readonly arms: readonly Arm[];
  /** The fewest and the most images of a subject. */
  readonly images: readonly [number, number];
  /** How far a subject's strength may lie from its group's mean. */
  readonly spread: number;
}

/**
 * About 400 cells of five types. A and B cells share patches, in which their chance is 1 + strength
 * times the mean, so that close pairs of them are up to 1 + strength²/2 times as common as by chance.
 */
export function simulateImage(
  random: () => number,
  strength: number,
  arm: Partial<Arm> = {},
): Pattern {
  const { abundance = 1, density = 1 } = arm;
  const count = Math.round(400 * density * (0.7 + 0.6 * random()));
  const x = new Float64Array(count);
  const y = new Float64Array(count);
  const type = new Array<string>(count);
  const phase = random();
  for (let i = 0; i < count; i++) {
    x[i] = 300 * random();
    y[i] = 300 * random();
    const patch = 1 + strength * Math.sin(2 * Math.PI * (x[i] / WAVELENGTH + phase));
    const a = 0.1 * patch;
    const b = a + 0.04 * abundance * patch;
    const drawn = random();
    type[i] = drawn < a
      ? "A"
      : drawn < b
      ? "B"
      : drawn < b + 0.02
      ? "C"
      : drawn < b + 0.17
      ? "D"
      : "E";
  }
  return pattern({ x, y, type }, FIELD);
}

export function simulateCohort(
  random: () => number,
  { arms, images: [fewest, most], spread }: CohortModel,
): Cohort {
  return cohort(arms.flatMap((arm, group) =>
    Array.from({ length: arm.subjects }, (_, k) => {
      const strength = (arm.strength ?? 0.5) + spread * (2 * random() - 1);
      const length = fewest + Math.floor((most - fewest + 1) * random());
      return Array.from({ length }, () => ({
        subject: `${group + 1}.${k + 1}`,
        group: `group ${group + 1}`,
        pattern: simulateImage(random, strength, arm),
      }));
    }).flat()
  ));
}
