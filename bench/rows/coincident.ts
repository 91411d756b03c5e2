// Piles of points at one place, as when cases are recorded at the centre of their district.
import { kFunction, pattern, rectangle, simulateBinomial } from "../../mod.ts";
import { type BenchRow, onCopies } from "../row.ts";

function piled(
  scattered: number,
  table: BenchRow["table"],
  baseline: BenchRow["baseline"],
): BenchRow {
  const load = () => {
    const window = rectangle({ x: [0, 1], y: [0, 1] });
    const { x, y } = simulateBinomial(window, { count: scattered, seed: 1 });
    const withPile = (values: Float64Array) => [...values, ...Array(36 * scattered).fill(0.5)];
    const points = pattern({ x: withPile(x), y: withPile(y) }, window);
    return Promise.resolve(onCopies(points, (copy) => [kFunction(copy).value.at(-1)!]));
  };
  return { title: "K of 360,000 coincident points among 10,000 others", baseline, table, load };
}

export const coincidentRows: Record<string, BenchRow> = {
  "coincident": piled(10_000, "growth", { row: "coincident-tenth" }),
  "coincident-tenth": piled(1000, "none", undefined),
};
