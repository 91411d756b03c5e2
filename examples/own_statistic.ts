// A statistic of your own, tested by an envelope on all cores, and a kind of result of your own.
import { defineKind, envelopeTest, loadLansing, plot, writeResult } from "../mod.ts";
import type { Pattern } from "../mod.ts";

/** The share of the pairs within each distance whose two trees are of one species. */
function sameSpecies({ x, y, type }: Pattern) {
  const r = [0.01, 0.02, 0.03, 0.04, 0.05];
  const all = r.map(() => 0);
  const same = r.map(() => 0);
  for (let i = 0; i < x.length; i++) {
    for (let j = 0; j < i; j++) {
      const square = (x[i] - x[j]) ** 2 + (y[i] - y[j]) ** 2;
      for (let k = r.length - 1; square <= r[k] ** 2; k--) {
        all[k]++;
        if (type![i] === type![j]) same[k]++;
      }
    }
  }
  return { r, value: same.map((count, k) => count / all[k]), name: "Same-species share" };
}

const { trees } = await loadLansing();
const options = { against: "labelling", alternative: "greater", simulations: 99 } as const;
const test = await envelopeTest(trees, { statistic: sameSpecies, ...options });
console.log(test);
await plot(test).save("out/own_statistic.png");
await writeResult(test, "out/own_statistic.json");

const excess = defineKind<{ r: number[]; ratio: number[] }>("excess", {
  lines: ({ ratio }) => `Neighbours match ${ratio[0].toFixed(2)} times as often as by chance`,
  rows: ({ r, ratio }) => r.map((r, k) => ({ r, ratio: ratio[k] })),
  chart: ({ r, ratio }, Plot) => ({ marks: [Plot.lineY(ratio, { x: r }), Plot.ruleY([1])] }),
});
const [{ curve, central }] = test.bands;
const result = excess({ r: [...curve.r], ratio: [...curve.value].map((v, k) => v / central[k]) });
console.log(result);
await plot(result).save("out/excess.png");
await writeResult(result, "out/excess.json");
