import {
  envelopeTest,
  gFunction,
  loadChorley,
  loadLongleaf,
  markCorrelation,
  type Pattern,
  pattern,
  rectangle,
  relativeRisk,
  simulateBinomial,
  valueAt,
} from "../../mod.ts";
import { type BenchRow, onCopies, writePoints } from "../row.ts";

const million = (): Pattern =>
  simulateBinomial(rectangle({ x: [0, 1], y: [0, 1] }), { count: 1_000_000, seed: 1 });

export const markRows: Record<string, BenchRow> = {
  "mark-envelope": {
    title: "Mark correlation of longleaf, with 999 shuffles",
    baseline: { r: "mark_envelope" },
    load: async () =>
      onCopies((await loadLongleaf()).trees, async (trees) => {
        const curve = markCorrelation(trees, { bandwidth: 1.5 });
        const [{ central }] = (await envelopeTest(curve, { workers: 0 })).bands;
        return [curve.value[128], central[128]];
      }),
    tolerance: [{ relative: 0.005 }],
  },
  "nearest": {
    title: "Kaplan–Meier G of a million points",
    baseline: { r: "nearest_million" },
    prepare: (scratch) => writePoints(million(), `${scratch}/million.bin`),
    load: () =>
      Promise.resolve(onCopies(million(), (points) => {
        const { value } = gFunction(points, {
          r: Array.from({ length: 513 }, (_, k) => k / 256e3),
        });
        return [value[64], value[192]];
      })),
    tolerance: [{ absolute: 0.001 }],
  },
  "relative-risk": {
    title: "Relative risk of chorley, 999 shuffles against only 99 of relrisk",
    baseline: { r: "risk_shuffles" },
    load: async () =>
      onCopies(await loadChorley(), ({ larynx, lung }) => {
        const { field } = relativeRisk(larynx, lung, { bandwidth: 1 });
        return [valueAt(field, 354, 422)];
      }),
    // The two maps have different cells.
    tolerance: [{ relative: 0.05 }],
  },
  "marks-million": {
    title: "Mark correlation of a million points",
    baseline: undefined,
    load() {
      const { x, y, window } = million();
      const points = pattern({ x, y, columns: { size: x.map((_, i) => 1 + i % 7) } }, window);
      return Promise.resolve(onCopies(points, (copy) => [markCorrelation(copy).value[256]]));
    },
  },
};
