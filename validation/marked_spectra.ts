// Marked and directional partial curves beside their exact values, and the level of their test.
// deno run validation/marked_spectra.ts [null patterns] [first seed]
import { crop, partialTest, type Pattern, rectangle, spectra } from "../mod.ts";
import { CASES, families, measured, shaded } from "./marked_spectra_cases.ts";
import { printTable } from "./table.ts";

const [replicates = 2000, first = 200_000] = Deno.args.map(Number);
const seeds = (count: number) => Array.from({ length: count }, (_, k) => first + k);

const estimates = CASES.flatMap((one) => measured(one, seeds(Math.max(10, replicates / 40))));
printTable([...Map.groupBy(estimates, ({ curve }) => curve)].map(([curve, rows]) => ({
  curve,
  ...Object.fromEntries(rows.map(({ r, exact, mean, error }) => [
    `r = ${r}`,
    `${mean.toFixed(2)} ± ${error.toFixed(2)} (${exact.toFixed(2)})`,
  ])),
})));

const corner = rectangle({ x: [0, 120], y: [0, 120] });

type Question = readonly [string, string];

const TESTS: [string, (seed: number) => Pattern, string[], Question[], number][] = [
  [
    "independent marks on clusters",
    (seed) => families(seed, 0),
    ["a"],
    [["a", "a"], ["a", "X"]],
    replicates,
  ],
  ["a mark that only follows Z", shaded, ["a"], [["a", "a"]], replicates / 4],
  ["a mark shared in clusters", families, ["a"], [["a", "a"]], replicates / 20],
];
for (const [data, simulate, marks, questions, count] of TESTS) {
  const pValues = seeds(count).map((seed) => {
    const all = spectra(crop(simulate(seed), corner), { marks, maxWavenumber: 0.2 });
    return questions.map((between) => partialTest(all, { between, simulations: 99, seed }).pValue);
  });
  printTable(questions.map((between, k) => ({
    data,
    between: between.join(" and "),
    patterns: count,
    rejected: `${(100 * pValues.filter((row) => row[k] <= 0.05).length / count).toFixed(1)}%`,
  })));
}
