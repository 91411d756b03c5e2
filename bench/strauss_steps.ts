// How long a Strauss chain must run: the mean count against the proposals per point of the trend.
import {
  bias,
  type Field,
  rectangle,
  runStudy,
  simulateGaussianField,
  simulateStrauss,
  type StraussOptions,
} from "../mod.ts";

const square = rectangle({ x: [0, 1], y: [0, 1] });
const z = simulateGaussianField(square, { scale: 0.1, resolution: 64, seed: 1 });
const rough: Field = { ...z, values: z.values.map((value) => 220 * Math.exp(value)) };
const models: Record<string, StraussOptions> = {
  "β 200, γ 0.5, R 0.05": { trend: 200, interaction: 0.5, radius: 0.05 },
  "β 400, γ 0, R 0.06": { trend: 400, interaction: 0, radius: 0.06 },
  "β 220·exp(Z), γ 0.5, R 0.05": { trend: rough, interaction: 0.5, radius: 0.05 },
  "β 110, γ 4, R 0.02, hard core 0.01": {
    trend: 110,
    interaction: 4,
    radius: 0.02,
    hardCore: 0.01,
  },
};
const lengths = [3, 10, 50, 200, 1000];

const study = await runStudy(({ model, length }) => {
  const { trend } = models[model];
  const expected = typeof trend === "number"
    ? trend
    : rough.values.reduce((a, b) => a + b) / rough.values.length;
  return simulateStrauss(square, {
    ...models[model],
    margin: 0,
    steps: Math.round(length * expected),
  }).x.length;
}, {
  scenarios: { model: Object.keys(models), length: lengths },
  replicates: 300,
  uses: { square, models, rough },
});

console.log(`| Model | ${lengths.join(" | ")} |\n|---|${"--:|".repeat(lengths.length)}`);
for (const [model, rows] of Map.groupBy(bias(study, { truth: 0 }).rows, (row) => row.model)) {
  console.log(
    `| ${model} | ${
      rows.map((row) =>
        `${Number(row.estimate).toFixed(1)} ± ${Number(row.standardError).toFixed(1)}`
      ).join(" | ")
    } |`,
  );
}
