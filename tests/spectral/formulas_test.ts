import { simulateBinomial, spectra } from "../../mod.ts";
import { assertRelative, unitSquare } from "../cases.ts";

Deno.test("spectra resolve distances down to half their shortest wavelength", () => {
  const points = simulateBinomial(unitSquare, { count: 100, seed: 1 });
  assertRelative(spectra(points, { maxWavenumber: 20 }).minDistance, 1 / 40, 1e-12);
});
