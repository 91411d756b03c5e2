import type { Covariates } from "../intensity/design.ts";
import { makeIntensity } from "../intensity/intensity.ts";
import { type LogLinearFit, makeFit, modelFrame } from "./log_linear_intensity.ts";
import { regress } from "./regression.ts";
import { combination, gram, invertPositive, sandwich } from "../numeric/linear.ts";
import { dot, sum, take } from "../numeric/summaries.ts";
import { pointCells, scatter } from "../geometry/cells.ts";
import { depthIn } from "../geometry/contains.ts";
import { eachNeighbourhood, indexPairs } from "../pattern/pairs.ts";
import { checkPoints, type Pattern } from "../pattern/pattern.ts";
import type { Points } from "../geometry/points.ts";
import { fieldOfCells } from "../field/raster.ts";
import { checkOptions, nonNegative, positive } from "../value/check.ts";
import { counted, formatNumber } from "../value/format.ts";
import { straussQuadrature } from "./strauss_quadrature.ts";

/** Options of {@linkcode fitStrauss}. */
export interface FitStraussOptions {
  /** The range of the interaction. It is not estimated. */
  readonly radius: number;
  /** The distance within which points never lie. Default: 0. */
  readonly hardCore?: number;
}

const ACTION = "fit the Strauss model";

/**
 * A Strauss model, with or without a hard core, by maximum pseudolikelihood with a border
 * correction, and with the standard errors of Coeurjolly and Rubak (2013). The coefficients are
 * those of the trend β. The intensity has no formula, and is approximated.
 *
 * @example
 * ```ts
 * import { fitStrauss, rectangle, simulateStrauss } from "../../mod.ts";
 * const square = rectangle({ x: [0, 1], y: [0, 1] });
 * const points = simulateStrauss(square, { trend: 300, interaction: 0.5, radius: 0.05, seed: 1 });
 * fitStrauss(points, [], { radius: 0.05 }).interaction;
 * ```
 */
export function fitStrauss(
  pattern: Pattern,
  covariates: Covariates,
  options: FitStraussOptions,
): LogLinearFit {
  checkPoints(ACTION, pattern, 5);
  checkOptions(ACTION, options, { radius: positive, hardCore: nonNegative }, ["radius"]);
  const { radius, hardCore = 0 } = options;
  const frame = modelFrame(ACTION, pattern, covariates);
  const { design, columns } = frame;
  const depth = depthIn(pattern.window);
  if (hardCore >= radius) {
    throw new RangeError(
      `Cannot ${ACTION}: hardCore (${formatNumber(hardCore)}) must be below the radius ` +
        `(${formatNumber(radius)})`,
    );
  }
  const inner = [...pattern.x.keys()].filter((i) => depth(pattern.x[i], pattern.y[i]) >= radius);
  const p = columns.values.length;
  if (inner.length < p + 3) {
    throw new RangeError(
      `Cannot ${ACTION}: only ${counted(inner.length, "point lies", "points lie")} a ` +
        `radius or more inside the window, too few for ${p + 1} coefficients. Use a smaller ` +
        "radius",
    );
  }
  const { neighbours, pairs } = closePairs(pattern, radius, hardCore);
  const rowOf = new Int32Array(design.cells.area.length);
  design.inside.forEach((cell, row) => rowOf[cell] = row);
  const rows = pointCells(pattern, design.cells).map((cell) => rowOf[cell]);
  const quadrature = straussQuadrature(pattern, design, radius, hardCore);

  // With no close pair the best interaction is 0, which is a hard core at the radius.
  const interacts = inner.some((i) => neighbours[i] > 0);
  const area = quadrature.area.map((share, k) =>
    interacts || quadrature.neighbours[k] === 0 ? share : 0
  );
  const atPoints = [
    ...columns.values.map((column) => take(column, rows)),
    ...interacts ? [neighbours] : [],
  ];
  const data = atPoints.map((column) => take(column, inner));
  const { coefficients } = regress(
    ACTION,
    [
      ...columns.values.map((column) => take(column, quadrature.rows)),
      ...interacts ? [quadrature.neighbours] : [],
    ],
    area,
    data.map(sum),
  );
  const interaction = interacts ? Math.exp(coefficients[p]) : 0;
  const sensitivity = gram(data, data[0]);
  const inverse = invertPositive(sensitivity);

  // Each close pair adds to the score's variance; v is a point's statistics without its partner.
  const variance = sensitivity.map((row) => [...row]);
  const isInner = new Set(inner);
  const without = (i: number) => atPoints.map((column, k) => column[i] - +(k === p));
  for (
    const [u, v] of pairs.filter((pair) => pair.every((i) => isInner.has(i))).map((pair) =>
      pair.map(without)
    )
  ) {
    variance.forEach((row, i) =>
      row.forEach((_, j) => row[j] += (u[i] * v[j] + v[i] * u[j]) * (1 / interaction - 1))
    );
    variance[p][p] += 2;
  }
  const covariance = inverse &&
    sandwich(inverse, variance).slice(0, p).map((row) => row.slice(0, p));
  if (!covariance || !invertPositive(covariance)) {
    throw new RangeError(
      `Cannot ${ACTION}: the estimated variance is not positive, as happens with few points or clustered ones. Try fitCluster, or another radius`,
    );
  }
  const trend = coefficients.slice(0, p);
  const excluded = Math.PI * (hardCore ** 2 + (1 - interaction) * (radius ** 2 - hardCore ** 2));
  const beta = combination(columns.values, trend).map(Math.exp);
  const shape = beta.map((value) => saddlepoint(value, excluded));
  const level = pattern.x.length / dot(shape, design.area);
  const fit = makeFit(
    frame,
    { coefficients: trend, fitted: shape.map((value) => value * level) },
    covariance,
    { model: "strauss", interaction, radius, hardCore },
    [
      !interacts &&
      "no two points lie within the radius, so the fitted interaction is 0: a hard core",
      interaction > 1 && hardCore === 0 &&
      `the fitted interaction, ${formatNumber(interaction, 3)}, is above 1, and no such Strauss ` +
        "process exists. Try fitCluster",
    ],
  );
  return makeIntensity({
    ...fit,
    trend: fieldOfCells(pattern.window, design.cells, scatter(design.cells, design.inside, beta), {
      name: "trend",
    }),
  });
}

function closePairs(
  points: Points,
  radius: number,
  hardCore: number,
): { neighbours: Float64Array; pairs: number[][] } {
  const grid = indexPairs(points, radius);
  const neighbours = new Float64Array(points.x.length);
  const pairs: number[][] = [];
  eachNeighbourhood(grid, grid, (i, { count, index, square }) => {
    for (let k = 0; k < count; k++) {
      if (square[k] < hardCore ** 2) {
        throw new RangeError(
          `Cannot ${ACTION}: two points are ${formatNumber(Math.sqrt(square[k]))} apart, within ` +
            `the hard core of ${formatNumber(hardCore)}. Make it smaller`,
        );
      }
      pairs.push([grid.order[i], grid.order[index[k]]]);
      for (const end of pairs.at(-1)!) neighbours[end]++;
    }
    if (pairs.length > 5e6) {
      throw new RangeError(
        `Cannot ${ACTION}: more than 5,000,000 pairs lie within the radius. Use a smaller one`,
      );
    }
  });
  return { neighbours, pairs };
}

/** Solves λ = β·exp(−λG), the approximation of Baddeley and Nair (2012). Without repulsion it keeps β. */
function saddlepoint(trend: number, excluded: number): number {
  if (excluded <= 0) return trend;
  const x = trend * excluded;
  let w = Math.log1p(x);
  for (let step = 0; step < 4; step++) w *= (1 + Math.log(x / w)) / (1 + w);
  return w / excluded || 0;
}
