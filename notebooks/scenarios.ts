// The simulated systems of the partial K paper. Its copy has lost its parameters, so these are ours.
import {
  combinePatterns,
  crop,
  type Pattern,
  rectangle,
  simulateClusters,
  simulatePoisson,
  type Surface,
  thinByNeighbours,
  type Window,
} from "../mod.ts";

/** How X arises. In the first three there are only X and Z. */
export type Scenario =
  | "independent"
  | "packs"
  | "solitary"
  | "independent pair"
  | "co-operative"
  | "antagonistic"
  | "strong null";

/** Z is Poisson, Y clusters around Z, and X follows the scenario. */
export function simulateScenario(
  scenario: Scenario,
  seed: number,
  window: Window = rectangle({ x: [0, 200], y: [0, 200] }),
  intensity: Surface = 0.01,
): Pattern {
  let drawn = 0;
  const next = () => (seed % 2 ** 40) * 8 + drawn++;
  const wider = rectangle({
    x: [window.x[0] - 20, window.x[1] + 20],
    y: [window.y[0] - 20, window.y[1] + 20],
  });
  const cluster = (parents: Pattern, clusterSize: number, sigma: number) =>
    simulateClusters(parents, { clusterSize, sigma, seed: next() });
  const Z = simulatePoisson(wider, { intensity, seed: next() });
  const Y = scenario === "strong null" ? cluster(Z, 10, 1) : cluster(Z, 3, 2);
  const types: Record<string, Pattern> = {
    "independent": () => ({ X: Y }),
    "packs": () => ({ X: cluster(Y, 2, 0.75) }),
    "solitary": () => ({
      X: thinByNeighbours(cluster(Z, 10, 2), { radius: 2, retention: 0.1, seed: next() }),
    }),
    "independent pair": () => ({ X: cluster(Z, 3, 2), Y }),
    "co-operative": () => ({ X: cluster(Y, 1, 2), Y }),
    "antagonistic": () => ({
      X: thinByNeighbours(cluster(Z, 15, 2), { near: Y, radius: 3, retention: 0.1, seed: next() }),
      Y,
    }),
    "strong null": () => ({ X: cluster(Z, 10, 1), Y }),
  }[scenario]();
  return crop(combinePatterns({ ...types, Z }), window);
}
