import { take } from "../../numeric/summaries.ts";
import {
  eachNeighbourhood,
  indexPairs,
  type Neighbours,
  type PairIndex,
} from "../../pattern/pairs.ts";
import { height, width } from "../../pattern/window.ts";
import { circleMean, type LagFunction } from "./lag_function.ts";
import type { Weighting } from "./weighting.ts";

/** Writes the edge weight of each neighbour of the point at place `i` of the index `from`. */
export type EdgeWeights = (
  from: PairIndex,
  to: PairIndex,
) => (i: number, neighbours: Neighbours, weights: Float64Array) => void;

/** Gets a point's place, its neighbours and the weights of those pairs. */
export type PairVisitor = (i: number, neighbours: Neighbours, weights: Float64Array) => void;

/** Visits every pair within reach once, weighted by its edge weight and the local intensities. */
export function eachWeightedPair(
  { patterns, isCross, local }: Weighting,
  reach: number,
  edge: EdgeWeights,
  visitor: (from: PairIndex, to: PairIndex) => PairVisitor,
): void {
  const from = indexPairs(patterns[0], reach), to = isCross ? indexPairs(patterns[1], reach) : from;
  const u = local[0] && take(local[0], from.order), v = local[1] && take(local[1], to.order);
  const weights = new Float64Array(to.x.length), weigh = edge(from, to), visit = visitor(from, to);
  eachNeighbourhood(from, to, (i, neighbours) => {
    weigh(i, neighbours, weights);
    const { count, index } = neighbours, own = u ? u[i] : 1;
    if (v) { for (let k = 0; k < count; k++) weights[k] *= own * v[index[k]]; }
    else if (u) { for (let k = 0; k < count; k++) weights[k] *= own; }
    visit(i, neighbours, weights);
  });
}

export const noEdgeWeights: EdgeWeights = () => (_i, { count }, weights) =>
  void weights.fill(1, 0, count);

/** 1/γ of each pair, by its vector or by its length alone. It is infinite where γ vanishes. */
export function gammaWeights(weighting: Weighting, reach: number): EdgeWeights {
  const { window } = weighting.patterns[0];
  if (weighting.choices.isotropic) return byLength(radialGamma(weighting, reach));
  if (weighting.plain && window.shape === "rectangle") {
    return byTranslation(width(window), height(window));
  }
  return byVector(weighting.gamma(reach));
}

function byTranslation(across: number, up: number): EdgeWeights {
  return (from, { x, y }) => (i, { count, index }, weights) => {
    const px = from.x[i], py = from.y[i];
    for (let k = 0; k < count; k++) {
      weights[k] = 1 / ((across - Math.abs(x[index[k]] - px)) * (up - Math.abs(y[index[k]] - py)));
    }
  };
}

function byVector(gamma: LagFunction): EdgeWeights {
  return (from, { x, y }) => (i, { count, index }, weights) => {
    for (let k = 0; k < count; k++) {
      weights[k] = 1 / gamma(x[index[k]] - from.x[i], y[index[k]] - from.y[i]);
    }
  };
}

function byLength({ table, step }: RadialGamma): EdgeWeights {
  const perStep = 1 / step;
  return () => (_i, { count, square }, weights) => {
    for (let k = 0; k < count; k++) {
      const position = Math.sqrt(square[k]) * perStep, node = position | 0;
      weights[k] = 1 / (table[node] + (position - node) * (table[node + 1] - table[node]));
    }
  };
}

/** The mean of γ over circles, at multiples of a step that does not depend on the distances wanted. */
export interface RadialGamma {
  readonly table: Float64Array;
  readonly step: number;
}

export function radialGamma(
  { gamma, patterns: [{ window }], plain }: Weighting,
  reach: number,
): RadialGamma {
  const step = Math.min(width(window), height(window)) /
      (plain && window.shape === "rectangle" ? 256 : 1024),
    nodes = Math.floor(reach / step) + 3;
  const f = gamma(nodes * step);
  return { table: new Float64Array(nodes).map((_, node) => circleMean(f, node * step)), step };
}
