import * as stipple from "../../mod.ts";
import { unitSquare } from "../cases.ts";
import { seeds } from "../monte_carlo.ts";

const { combineFields } = stipple;

export const fields = (seed, count) =>
  seeds(count).map((k) =>
    stipple.simulateGaussianField(unitSquare, { scale: 0.1, resolution: 32, seed: 10 * seed + k })
  );
export const poisson = (Z, f, seed) =>
  stipple.simulatePoisson(unitSquare, { intensity: combineFields(Z, f), seed });

export const classesOf = (Z) =>
  combineFields(Z, (z1, z3) => z1 + z3 < -0.6 ? "low" : z1 + z3 < 0.6 ? "middle" : "high", {
    name: "soil",
  });
export const facingOf = (Z, turn = 0) =>
  combineFields(Z, (_, z3, z4) => (Math.atan2(z4, z3) * 180 / Math.PI + turn + 360) % 360, {
    name: "aspect",
    period: 360,
  });
