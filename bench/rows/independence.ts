import { createRandom } from "../../lib/numeric/random.ts";
import {
  loadBci,
  loadLansing,
  type Pattern,
  pattern,
  rectangle,
  screenPairs,
  simulateBinomial,
  simulateGaussianField,
} from "../../mod.ts";
import { type BenchRow, onCopies } from "../row.ts";

export const independenceRows: Record<string, BenchRow> = {
  "screen": {
    title: "Screen of Lansing's 15 pairs, against 999 shifts of each",
    baseline: { r: "screen" },
    load: async () =>
      onCopies(
        (await loadLansing()).trees,
        (trees) =>
          screenPairs(trees, { r: 0.0505 }).rows.toSorted((a, b) => a.from.localeCompare(b.from))
            .map(({ effect }) => 1 + effect),
      ),
    tolerance: [{ relative: 0.03 }],
  },
  "community": {
    title: "Screen of 200 species and 200,000 stems",
    baseline: undefined,
    load: () =>
      Promise.resolve(onCopies(forest(), (stems) => [screenPairs(stems, { r: 10 }).rows.length])),
  },
  "habitat": {
    title:
      "Screen of 200 species and 200,000 stems given three habitat fields, against that without",
    baseline: { row: "community" },
    async load() {
      const stems = forest();
      const { elevation, gradient } = await loadBci();
      const soil = simulateGaussianField(stems.window, { scale: 100, resolution: 200, seed: 1 });
      return onCopies(
        { stems, habitat: { elevation, gradient, soil } },
        ({ stems, habitat }) => [screenPairs(stems, { habitat }).rows.length],
      );
    },
    tolerance: [{ absolute: 0 }],
  },
};

function forest(): Pattern {
  const plot = rectangle({ x: [0, 1000], y: [0, 500], unit: "m" });
  const { x, y } = simulateBinomial(plot, { count: 200_000, seed: 1 });
  const random = createRandom(1);
  // A few species are common and most are rare, as in a forest.
  return pattern({ x, y, type: Array.from(x, () => Math.floor(201 ** random())) }, plot);
}
