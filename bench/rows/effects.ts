import { covariateEffect, loadBci } from "../../mod.ts";
import { type BenchRow, onCopies } from "../row.ts";

export const effectRows: Record<string, BenchRow> = {
  "effect": {
    title: "Covariate effect with its interval and band, BCI, against `kppm`",
    baseline: { r: "thomas_slope" },
    load: async () =>
      onCopies(await loadBci(), ({ trees, elevation, gradient }) => {
        const { slope } = covariateEffect(trees, gradient, { nuisance: [elevation] });
        return [slope!.estimate, slope!.upper - slope!.lower];
      }),
    // kppm takes the elevation as log-linear and the clusters as Thomas's, and we assume neither.
    tolerance: [{ relative: 0.25 }],
  },
};
