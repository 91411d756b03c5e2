import { mean } from "../../lib/numeric/summaries.ts";
import {
  type Pattern,
  rectangle,
  runStudy,
  simulateDeterminantal,
  simulateLgcp,
  simulateStrauss,
} from "../../mod.ts";
import type { BenchRow } from "../row.ts";

const square = rectangle({ x: [0, 1], y: [0, 1] });

function countRow(
  title: string,
  r: string,
  replicates: number,
  relative: number,
  simulate: (seed: number) => Pattern,
): BenchRow {
  const work =
    () => [mean(Array.from({ length: replicates }, (_, seed) => simulate(seed).x.length))];
  return {
    title,
    baseline: { r },
    load: () => Promise.resolve(() => work),
    tolerance: [{ relative }],
  };
}

function studyRow(title: string, workers: number, baseline: BenchRow["baseline"]): BenchRow {
  const work = async () => {
    const { rows } = await runStudy(
      () => simulateStrauss(square, { trend: 1000, interaction: 0.5, radius: 0.03 }).x.length,
      { replicates: 150, workers, uses: { square } },
    );
    return [mean(rows.map(({ value }) => Number(value)))];
  };
  return {
    title,
    baseline,
    parallel: true,
    load: () => Promise.resolve(() => work),
    tolerance: baseline && [{}],
  };
}

export const simulateRows: Record<string, BenchRow> = {
  // The tolerances are three standard errors of the difference between two means.
  "lgcp": countRow(
    "100 log-Gaussian Cox patterns, 128 × 128 cells",
    "sim_lgcp",
    100,
    0.06,
    (seed) => simulateLgcp(square, { intensity: 400, scale: 0.05, seed }),
  ),
  "strauss": countRow(
    "10 Strauss patterns, 200,000 steps each",
    "sim_strauss",
    10,
    0.05,
    (seed) =>
      simulateStrauss(square, {
        trend: 1000,
        interaction: 0.5,
        radius: 0.03,
        margin: 0,
        steps: 2e5,
        seed,
      }),
  ),
  "determinantal": countRow(
    "3 determinantal patterns of 400 points",
    "sim_determinantal",
    3,
    0.11,
    (seed) => simulateDeterminantal(square, { intensity: 400, scale: 0.02, seed }),
  ),
  "one-worker": studyRow("Study of 150 Strauss patterns, one worker", 1, undefined),
  "two-workers": studyRow("The same on two workers, against one", 2, { row: "one-worker" }),
};
