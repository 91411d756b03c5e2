import { createRandom } from "../../lib/numeric/random.ts";
import { loadLansing, pattern, rectangle, screenPairs, simulateBinomial } from "../../mod.ts";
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
    load() {
      const { x, y, window } = simulateBinomial(rectangle({ x: [0, 1000], y: [0, 500] }), {
        count: 200_000,
        seed: 1,
      });
      const random = createRandom(1);
      // A few species are common and most are rare, as in a forest.
      const stems = pattern(
        { x, y, type: Array.from(x, () => Math.floor(201 ** random())) },
        window,
      );
      return Promise.resolve(
        onCopies(stems, (points) => [screenPairs(points, { r: 10 }).rows.length]),
      );
    },
  },
};
