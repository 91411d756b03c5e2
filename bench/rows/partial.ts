import { inParallel, loadLansing, partialMatrix, type Pattern, spectra } from "../../mod.ts";
import { type BenchRow, onCopies } from "../row.ts";
import { slide } from "../slide.ts";

function onTwoCores(title: string, hard: boolean): BenchRow {
  const analyse = (points: Pattern) => partialMatrix(spectra(points));
  return {
    title,
    baseline: { row: hard ? "million-partial-hard" : "million-partial" },
    parallel: true,
    load: () =>
      Promise.resolve(onCopies(
        slide({ count: 1e6, types: 20, hard }),
        async (
          points,
        ) => [(await inParallel(points, analyse, { workers: 2 })).curves[1][0].value[64]],
      )),
    tolerance: [{ absolute: 0 }],
  };
}

export const partialRows: Record<string, BenchRow> = {
  "partial": {
    title: "All partial and ordinary L functions of Lansing, against alltypes",
    baseline: { r: "all_types" },
    load: async () =>
      onCopies((await loadLansing()).trees, (trees) => {
        const { r, value } = partialMatrix(spectra(trees)).ordinary[2][1];
        const at = r.findIndex((distance) => distance >= 0.05);
        return [value[at] * 0.05 / r[at]];
      }),
    // The tapers weight the plot's middle more than the translation correction does.
    tolerance: [{ relative: 0.1 }],
  },
  "two-cores": onTwoCores(
    "All partial L functions of a million points on two cores, against one",
    false,
  ),
  "two-cores-hard": onTwoCores("The same, clumped in a polygon", true),
};
