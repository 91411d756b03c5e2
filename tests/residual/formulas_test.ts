import {
  constantIntensity,
  rectangle,
  residuals,
  simulateBinomial,
  smoothResiduals,
} from "../../mod.ts";
import { assertRelative } from "../cases.ts";

Deno.test("residuals are smoothed over an eighth of the window's shorter side by default", () => {
  const points = simulateBinomial(rectangle({ x: [0, 60], y: [0, 40] }), { count: 50, seed: 1 });
  assertRelative(smoothResiduals(residuals(constantIntensity(points))).bandwidth, 5, 1e-12);
});
