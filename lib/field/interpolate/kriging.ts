import { solvePositive } from "../../numeric/linear.ts";
import { dot, sum } from "../../numeric/summaries.ts";
import { CORRELATIONS, type Measured, type Variogram } from "./variogram.ts";

const SYSTEMS_KEPT = 4096;

/** Ordinary kriging from the given neighbours. Nearby cells share theirs, and so share one solve. */
export function kriging(
  { x, y, value }: Measured,
  { model, nugget, sill, range }: Variogram,
): (x: number, y: number, neighbours: number[]) => number {
  const share = sill / (sill + nugget);
  const correlation = CORRELATIONS[model];
  const covariance = (i: number, px: number, py: number) =>
    share * correlation(Math.sqrt((x[i] - px) ** 2 + (y[i] - py) ** 2) / range);
  const systems = new Map<string, { level: number; weights: number[] }>();
  return (px, py, neighbours) => {
    if (systems.size > SYSTEMS_KEPT) systems.clear();
    const { level, weights } = systems.getOrInsertComputed(
      neighbours.sort((a, b) => a - b).join(),
      () => {
        // The dual form: the generalised mean of the samples, plus simple kriging of what is left.
        const matrix = neighbours.map((i) =>
          neighbours.map((j) => i === j ? 1 + 1e-9 : covariance(i, x[j], y[j]))
        );
        const [ofValues, ofOnes] = solvePositive(matrix, [
          neighbours.map((i) => value[i]),
          neighbours.map(() => 1),
        ])!;
        const level = sum(ofValues) / sum(ofOnes);
        return { level, weights: ofValues.map((weight, k) => weight - level * ofOnes[k]) };
      },
    );
    return level + dot(weights, neighbours.map((i) => covariance(i, px, py)));
  };
}
