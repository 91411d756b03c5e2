import {
  backwardSelection,
  fitCluster,
  loadBci,
  logLinearIntensity,
  simulateGaussianField,
} from "../../mod.ts";
import { type BenchRow, onCopies } from "../row.ts";

export const fitRows: Record<string, BenchRow> = {
  "log-linear": {
    title: "Log-linear fit with standard errors, BCI",
    baseline: { r: "log_linear" },
    load: async () =>
      onCopies(await loadBci(), ({ trees, elevation, gradient }) => {
        const { coefficients, standardErrors } = logLinearIntensity(trees, [elevation, gradient]);
        return [...coefficients, ...standardErrors];
      }),
    tolerance: [{ relative: 0.02 }],
  },
  "thomas": {
    title: "Thomas fit with standard errors, BCI",
    baseline: { r: "thomas" },
    load: async () =>
      onCopies(await loadBci(), ({ trees, elevation, gradient }) => {
        const { parameters, standardErrors } = fitCluster(trees, [elevation, gradient]);
        return [parameters!.parentIntensity, parameters!.sigma, ...standardErrors];
      }),
    tolerance: [{ relative: 0.1 }],
  },
  "selection": {
    title: "Selection among five covariates, BCI, against one test",
    baseline: { r: "bci_torus" },
    async load() {
      const { trees, elevation, gradient } = await loadBci();
      // Three fields on 20 m cells stand in for the soil maps. With α this small, all five stages run.
      const soil = [1, 2, 3].map((seed) =>
        simulateGaussianField(trees.window, { scale: 100, resolution: 50, seed })
      );
      return onCopies(
        { trees, fields: [elevation, gradient, ...soil] },
        (
          { trees, fields },
        ) => [backwardSelection(trees, fields, { correction: "torus", alpha: 1e-6 }).stages.length],
      );
    },
  },
};
