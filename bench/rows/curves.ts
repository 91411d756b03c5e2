import {
  envelopeTest,
  kernelIntensity,
  kFunction,
  loadBci,
  loadLansing,
  pairCorrelation,
  type Pattern,
  rectangle,
  simulateBinomial,
  subset,
  writePattern,
} from "../../mod.ts";
import { type BenchRow, onCopies, writePoints } from "../row.ts";

const uniform = (): Pattern =>
  simulateBinomial(rectangle({ x: [0, 1], y: [0, 1] }), { count: 100_000, seed: 1 });

const loadK = () =>
  Promise.resolve(onCopies(uniform(), (points) => {
    const { value } = kFunction(points, {
      r: Array.from({ length: 513 }, (_, k) => 0.05 * k / 512),
    });
    return [value[128], value[256]];
  }));

export const curveRows: Record<string, BenchRow> = {
  "k": {
    title: "Translation K, 100,000 points to r = 0.05",
    baseline: { r: "k_translation" },
    prepare: (scratch) => writePattern(uniform(), `${scratch}/uniform.csv`),
    load: loadK,
    tolerance: [{ relative: 1e-9 }],
  },
  "k-scipy": {
    title: "The same, against SciPy's uncorrected count",
    baseline: { python: "count_pairs" },
    prepare: (scratch) => writePoints(uniform(), `${scratch}/uniform.bin`),
    load: loadK,
    // The edge correction is worth 1% and 2% at these distances.
    tolerance: [{ relative: 0.025 }],
  },
  "global-k": {
    title: "Bandwidth and global K, BCI, against bw.CvL and Kinhom",
    baseline: { r: "k_inhomogeneous" },
    load: async () =>
      onCopies((await loadBci()).trees, (trees) => {
        const intensity = kernelIntensity(trees);
        kFunction(intensity);
        return [intensity.bandwidth];
      }),
    // Only the bandwidths can be compared, and spatstat's candidates are a factor of 1.8 apart.
    tolerance: [{ relative: 0.34 }],
  },
  "pair-correlation": {
    title: "Kernel intensity and local pair correlation, BCI",
    baseline: { r: "pair_correlation" },
    load: async () =>
      onCopies((await loadBci()).trees, (trees) => {
        const { value } = pairCorrelation(kernelIntensity(trees, { bandwidth: 50 }), {
          weighting: "local",
        });
        return [value[63], value[255]];
      }),
    tolerance: [{ relative: 0.01 }],
  },
  "envelope": {
    title: "Envelope of 999 simulations, 703 points",
    baseline: { r: "csr_envelope" },
    load: async () =>
      onCopies(subset((await loadLansing()).trees, "hickory"), async (points) => {
        const { central } = (await envelopeTest(kFunction(points), { workers: 0 })).bands[0];
        return [central[128], central[256]];
      }),
    tolerance: [{ relative: 0.005 }],
  },
};
