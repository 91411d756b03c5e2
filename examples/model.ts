// A study's function as a module, for shards and for the workers of a queue.
import {
  combineFields,
  covariateTest,
  rectangle,
  type Row,
  simulateGaussianField,
  simulatePoisson,
} from "../mod.ts";

const square = rectangle({ x: [0, 1], y: [0, 1] });

export default function replicate({ effect }: { effect: number }): Row {
  const wetness = simulateGaussianField(square, { scale: 0.1, resolution: 32 });
  const intensity = combineFields([wetness], (z) => 150 * Math.exp(effect * z));
  return { pValue: covariateTest(simulatePoisson(square, { intensity }), wetness).pValue };
}
