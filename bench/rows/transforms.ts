import { fft2d } from "../../lib/numeric/fft.ts";
import { libraryFft2d } from "../../lib/numeric/library_fft.ts";
import {
  modeIndex,
  nonuniformFft,
  transformLength,
} from "../../lib/numeric/nonuniform/nonuniform_fft.ts";
import { createRandom } from "../../lib/numeric/random.ts";
import { type BenchRow, onCopies, writePoints } from "../row.ts";

function uniform(length: number, seed: number): Float64Array {
  const random = createRandom(seed);
  return new Float64Array(length).map(() => random());
}

function nonuniformRow(
  title: string,
  python: string,
  file: string,
  count: number,
  most: number,
  accuracy: number,
): BenchRow {
  const points = () => ({ x: uniform(count, 1), y: uniform(count, 2) });
  const modes = { across: most, up: most };
  return {
    title,
    baseline: { python },
    prepare: (scratch) => writePoints(points(), `${scratch}/${file}.bin`),
    load: () =>
      Promise.resolve(onCopies(points(), (sources) => {
        const out = nonuniformFft(
          sources,
          modes,
          accuracy,
          new Float64Array(transformLength(modes)),
        );
        return [out[modeIndex(modes, 3, 5)], out[modeIndex(modes, 1 - most, most) + 1]];
      })),
    tolerance: [{ absolute: 20 * accuracy * Math.sqrt(count) + 1e-9 }],
  };
}

const planeBy = (transform: typeof libraryFft2d) => () =>
  Promise.resolve(
    onCopies(
      uniform(2 * 1024 ** 2, 1),
      (data) => (transform(data, 1024, 1024), [data[0], data[54_321]]),
    ),
  );

export const transformRows: Record<string, BenchRow> = {
  "fft": {
    title: "FFT of 1,024 × 1,024, against fft.js",
    baseline: { row: "fft.js" },
    load: planeBy(fft2d),
    tolerance: [{ relative: 1e-9 }],
  },
  "fft.js": { title: "fft.js", baseline: undefined, table: "none", load: planeBy(libraryFft2d) },
  "nufft": nonuniformRow(
    "Non-uniform FFT, 10⁶ points, 501² modes, to 10⁻⁶, against FINUFFT",
    "nufft_dense",
    "nufft",
    1e6,
    250,
    1e-6,
  ),
  "nufft-precise": nonuniformRow("The same to 10⁻¹²", "nufft_precise", "nufft", 1e6, 250, 1e-12),
  "nufft-sparse": nonuniformRow(
    "The same, 50,000 points, 2,001² modes, to 10⁻⁶",
    "nufft_sparse",
    "nufft-sparse",
    5e4,
    1000,
    1e-6,
  ),
};
