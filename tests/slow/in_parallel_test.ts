import {
  curveMatrix,
  inParallel,
  kernelIntensity,
  kFunction,
  partialGraph,
  partialMatrix,
  relabel,
  simulateBinomial,
  spectra,
} from "../../mod.ts";
import { assert, assertEquals } from "../assert.ts";
import { lShape } from "../cases.ts";

const points = relabel(
  simulateBinomial(lShape, { count: 30_000, seed: 1 }),
  (_, i) => "abcdef"[i % 6],
);

Deno.test("one analysis gives the same answer, to the last bit, on any number of workers", async () => {
  const analyse = (points) => {
    const all = spectra(points, { maxWavenumber: 200 });
    return {
      k: kFunction(kernelIntensity(points), { r: [0.03, 0.07] }),
      cross: curveMatrix(points, { r: [0.02, 0.06] }),
      partial: partialMatrix(all, { r: [0.01, 0.02] }),
      graph: partialGraph(all, { types: ["a", "b", "c"], r: [0.015], simulations: 99 }),
    };
  };
  const alone = analyse(points);
  for (const workers of [0, 3]) {
    const progress = [];
    const shared = await inParallel(points, analyse, {
      workers,
      onProgress: (step) => progress.push(step),
    });
    assertEquals(shared, alone);
    assertEquals(String(shared.partial), String(alone.partial));
    assert(shared.k.value.buffer instanceof ArrayBuffer);
    if (workers > 1) {
      assert(
        progress.at(-1).total > 25 && progress.at(-1).done === progress.at(-1).total,
        JSON.stringify(progress.at(-1)),
      );
    }
  }
});
