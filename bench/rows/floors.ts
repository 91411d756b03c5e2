// What the machine can do at best, against which docs/performance.md measures the other rows.
import { createRandom } from "../../lib/numeric/random.ts";
import { matrixSteps } from "../../lib/numeric/small_matrix.ts";
import { kernels } from "../../lib/numeric/wasm.ts";
import type { BenchRow } from "../row.ts";

function floor(title: string, prepare: () => () => number): BenchRow {
  const load = () => {
    const work = prepare();
    return Promise.resolve(() => () => [work()]);
  };
  return { title, baseline: undefined, table: "floors", load };
}

export const floorRows: Record<string, BenchRow> = {
  "floor-bins": floor("10⁸ additions to random bins, which are known beforehand", () => {
    const random = createRandom(1);
    const totals = new Float64Array(2048);
    const bins = new Int32Array(4000).map(() => totals.length * random());
    const addAll = () => {
      for (let i = 0; i < bins.length; i++) totals[bins[i]] += 1.5;
    };
    return () => {
      for (let round = 0; round < 25_000; round++) addAll();
      return totals[0];
    };
  }),
  "floor-arithmetic": floor("10¹⁰ single-precision operations in 128-bit vectors, in cache", () => {
    const side = 40;
    const steps = matrixSteps(kernels(), { a: side * side, b: side * side, out: side * side }, 0);
    const { a, b, out } = steps.singles;
    a.fill(1);
    b.fill(1);
    return () => {
      for (let done = 0; done < 1e10; done += 2 * side ** 3) {
        steps.transposedProduct(a, b, side, out);
      }
      return out[0];
    };
  }),
  "floor-memory": floor("A copy of 256 MB into fresh memory", () => {
    const values = new Float64Array(32e6).fill(1);
    return () => values.slice()[0];
  }),
  "floor-random": floor("10⁷ random numbers", () => {
    const random = createRandom(1);
    return () => {
      let total = 0;
      for (let i = 0; i < 1e7; i++) total += random();
      return total;
    };
  }),
};
