// The levels and powers of the tests of marks, labels and neighbours.
// deno run validation/marks.ts [replicates] [first seed] [part of a scenario's name]
import { ALTERNATIVES, NULLS } from "./mark_scenarios.ts";
import { printTable } from "./table.ts";

const [replicates = 2000, first = 200_000] = Deno.args.slice(0, 2).map(Number);
const wanted = new RegExp(Deno.args[2] ?? "");

/** A few small patterns have too few pairs or cases for a curve. They are refused, and not counted. */
function refusal(error: { code: string }): Record<string, number> {
  if (["no-pairs", "few-points", "too-far", "too-large"].includes(error.code)) return {};
  throw error;
}

for (const [scenarios, count] of [[NULLS, replicates], [ALTERNATIVES, replicates / 10]] as const) {
  for (const [data, scenario] of Object.entries(scenarios).filter(([name]) => wanted.test(name))) {
    const pValues = new Map<string, number[]>();
    for (let seed = first; seed < first + count; seed++) {
      const results = await Promise.try(scenario, seed).catch(refusal);
      for (const [test, pValue] of Object.entries(results)) {
        pValues.getOrInsert(test, []).push(pValue);
      }
    }
    printTable(Array.from(pValues, ([test, values]) => {
      const share = values.filter((pValue) => pValue <= 0.05).length / values.length;
      return { data, test, patterns: values.length, rejected: `${(100 * share).toFixed(1)}%` };
    }));
  }
}
