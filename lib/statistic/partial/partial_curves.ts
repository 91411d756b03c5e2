// From the partial spectra of some pairs of types to their curves.
import { dot } from "../../numeric/summaries.ts";
import type { AtWavenumber } from "../../spectral/matrices.ts";
import { columnOf, leakTotals, type Rings, ringWeights } from "../../spectral/rings.ts";
import { warningsOf } from "../../value/warning.ts";
import { makePartialCurve, type PartialCurve } from "./partial_statistic.ts";

/** What is the same for all the curves of one call. */
export interface Common {
  readonly rings: Rings;
  readonly statistic: PartialCurve["statistic"];
  readonly r: Float64Array;
  readonly debias: boolean;
  readonly doubts: readonly string[];
}

/** Two types by their numbers, and the names that are accounted for. */
export interface TypePair {
  readonly x: number;
  readonly y: number;
  readonly given: readonly string[];
}

/** Accounts for the first processes of a list, and writes each pair's spectrum less its atom. */
export function givenSome(
  { rings: { spectra: { atoms, tapers: { count } } }, debias }: Common,
  listed: readonly number[],
  accounted: number,
  pairs: readonly TypePair[],
): (at: AtWavenumber, values: Float64Array) => void {
  const rows = Int32Array.from(pairs, ({ x }) => listed.indexOf(x));
  const columns = Int32Array.from(pairs, ({ y }) => listed.indexOf(y));
  const own = Float64Array.from(pairs, ({ x, y }) => x === y ? atoms[x] : 0);
  return ({ account, matrix, half }, values) => {
    const taken = account(0, accounted);
    const factor = debias ? count / (count - taken) : 1;
    for (let c = 0; c < rows.length; c++) {
      values[c] = factor * matrix[2 * half * rows[c] + columns[c]] - own[c];
    }
  };
}

/** Makes a pair's curve from column `c` of the totals of spectra less their atoms. */
export function curveMaker(
  common: Common,
): (totals: Float64Array, c: number, pair: TypePair) => PartialCurve {
  const { rings, statistic, r } = common;
  const { atoms } = rings.spectra;
  const weights = ringWeights(rings, statistic === "g" ? "density" : "disc", r);
  const leak = leakTotals(rings);
  return (totals, c, pair) => {
    const lost = pair.x === pair.y ? atoms[pair.x] : 0;
    const profile = columnOf(rings, totals, c).map((total, b) => total + lost * leak[b]);
    return curveOf(common, pair, Float64Array.from(weights, (row) => dot(row, profile)));
  };
}

/** The curve of a pair from C, or for the pair correlation from its density. */
export function curveOf(
  common: Common,
  { x, y, given }: TypePair,
  covariance: Float64Array,
): PartialCurve {
  const { rings: { spectra, route }, statistic, r, debias, doubts } = common;
  const { types, processes, window, tapers, maxWavenumber } = spectra;
  const [a, b] = [x, y].map((k) => processes[k].points!);
  const product = a.x.length * (b.x.length - +(x === y)) / window.area ** 2;
  const transformed = (value: number, distance: number) => {
    const k = Math.PI * distance * distance + value / product;
    return {
      C: value,
      K: k,
      L: Math.sign(k) * Math.sqrt(Math.abs(k) / Math.PI),
      g: 1 + value / product,
    }[statistic];
  };
  return makePartialCurve({
    statistic,
    r,
    value: covariance.map((value, i) => transformed(value, r[i])),
    theoretical: statistic === "L" ? r : r.map((distance) => transformed(0, distance)),
    inputs: x === y ? [a] : [a, b],
    options: {
      between: [types[x], types[y]],
      given,
      route,
      debias,
      tapers: tapers.count,
      maxWavenumber,
    },
    warnings: warningsOf(spectra, doubts),
  });
}
