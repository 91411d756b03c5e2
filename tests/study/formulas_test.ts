import { bias, rejectionRate, rimse, runStudy } from "../../mod.ts";
import { assertRelative } from "../cases.ts";

Deno.test("the summaries of a study, on four replicates worked by hand", async () => {
  const study = await runStudy(
    (_, { index }) =>
      [0, 2].map((r) => ({ r, value: index, pValue: [0.01, 0.05, 0.06, 1][index] })),
    { replicates: 4, workers: 0 },
  );
  const figures = ({ rows: [{ estimate, standardError }] }) => [estimate, standardError];
  // A p-value of exactly α rejects, as it must for a Monte Carlo test to have the level α.
  assertRelative(figures(rejectionRate(study)), [0.5, Math.sqrt(1 / 3) / 2], 1e-12);
  assertRelative(figures(bias(study, { truth: 1 })), [0.5, Math.sqrt(5 / 3) / 2], 1e-12);
  // The integrated squared errors are 2, 0, 2 and 8: their mean is 3, and its standard error √3.
  assertRelative(figures(rimse(study, { truth: 1 })), [Math.sqrt(3), 0.5], 1e-12);
});
