import { createRandom } from "../../lib/numeric/random.ts";
import {
  type Cohort,
  cohort,
  compareGroups,
  kFunction,
  loadPyramidal,
  pattern,
  rectangle,
  subset,
  toRows,
  writeResult,
} from "../../mod.ts";
import { type BenchRow, onCopies } from "../row.ts";

/** Images of 16 types, of which a few are common and most are rare, in three groups of subjects. */
function slides(images: number, cells: number, perSubject: number): Cohort {
  const random = createRandom(1);
  const side = 11 * Math.sqrt(cells);
  const window = rectangle({ x: [0, side], y: [0, side] });
  const names = Array.from({ length: 16 }, (_, k) => `type ${k}`);
  return cohort(Array.from({ length: images }, (_, k) => {
    const [x, y] = [0, 1].map(() => new Float64Array(cells).map(() => side * random()));
    const type = Array.from(x, () => names[Math.floor(17 ** (random() ** 2)) - 1]);
    const subject = Math.floor(k / perSubject);
    return { subject, group: `stage ${subject % 3}`, pattern: pattern({ x, y, type }, window) };
  }));
}

const allPairs = async (
  images: Cohort,
) => [(await compareGroups(images, { group: "group", workers: 0, onProgress() {} })).rows.length];

export const cohortRows: Record<string, BenchRow> = {
  "pyramidal": {
    title: "Three groups of K functions, pyramidal, against studpermu.test",
    baseline: { r: "pyramidal_test" },
    async load() {
      const neurons = subset((await loadPyramidal()).neurons, ({ points }) => Number(points) >= 20);
      const r = Array.from({ length: 128 }, (_, k) => (k + 1) / 512);
      return onCopies(neurons, async (copy) => {
        const test = await compareGroups(copy, {
          group: "group",
          statistic: (points) => kFunction(points, { r, correction: "ripley" }),
        });
        return [test.pValue];
      });
    },
    tolerance: [{ absolute: 0.02 }],
  },
  "cohort": {
    title: "All pairs of 16 types in 120 images, with the test, against a loop of Lcross",
    baseline: { r: "cohort_loop" },
    prepare: (scratch) =>
      writeResult(
        slides(120, 2100, 10).images.flatMap(({ name, pattern }) =>
          toRows(pattern).map((row) => ({ image: name, ...row }))
        ),
        `${scratch}/cohort.csv`,
      ),
    load: () => Promise.resolve(onCopies(slides(120, 2100, 10), allPairs)),
  },
  "large-cohort": {
    title: "The same in 1,000 images of 20,000 cells",
    baseline: undefined,
    load() {
      const images = slides(1000, 20_000, 10);
      return Promise.resolve(() => () => allPairs(images));
    },
  },
};
