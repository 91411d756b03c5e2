import { deviation } from "../../lib/numeric/summaries.ts";
import { type Correction, covariateTest, loadBci, loadClm } from "../../mod.ts";
import { type BenchRow, onCopies } from "../row.ts";

function shiftRow(
  title: string,
  r: string,
  data: "bci" | "clm",
  correction: Correction,
  adjust = false,
): BenchRow {
  return {
    title,
    baseline: { r },
    async load() {
      const all = data === "bci" ? await loadBci() : await loadClm();
      const { gradient, elevation } = all;
      return onCopies(
        { points: "trees" in all ? all.trees : all.fires, gradient, elevation },
        ({ points, gradient, elevation }) => {
          const test = covariateTest(points, gradient, {
            nuisance: [elevation],
            correction,
            adjust,
          });
          return [test.statistic / deviation(test.distribution.value), test.pValue];
        },
      );
    },
    // R draws 999 shifts, so its spread is good to 2%, and its p-value to 0.03.
    tolerance: adjust
      ? undefined
      : [{ absolute: 0.03, relative: 0.07 }, { absolute: 0.03, relative: 0.07 }],
  };
}

export const covariateRows: Record<string, BenchRow> = {
  "bci-torus": shiftRow("Covariate test, BCI, torus", "bci_torus", "bci", "torus"),
  "bci-variance": shiftRow("Covariate test, BCI, variance", "bci_variance", "bci", "variance"),
  "bci-adjusted": shiftRow(
    "The same, adjusted (the default)",
    "bci_variance",
    "bci",
    "variance",
    true,
  ),
  "clm": shiftRow("Covariate test, CLM", "clm_variance", "clm", "variance"),
  "clm-pixels": shiftRow("The same, against R on pixels alone", "clm_pixels", "clm", "variance"),
};
