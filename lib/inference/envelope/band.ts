import type { Curve } from "../../statistic/curve.ts";
import { isCustom } from "../../statistic/custom.ts";
import {
  type AnySummary,
  cell,
  curveTitle,
  makeCurve,
  type SummaryCurve,
  unitOf,
} from "../../statistic/statistic.ts";
import type { Envelope } from "../ranking/global_envelope.ts";
import { formatNumber, listed, percent } from "../../value/format.ts";
import type { Row } from "../../value/kind.ts";

/** An observed curve in its envelope. */
export interface Band<C extends AnySummary = Curve> {
  /** The observed curve. */
  readonly curve: C;
  /** What the null hypothesis expects. */
  readonly central: Float64Array;
  /** The envelope's lower side. It is −∞ if only high values count against the null hypothesis. */
  readonly lower: Float64Array;
  /** Its upper side. It is ∞ if only low values count. */
  readonly upper: Float64Array;
}

/** Cuts the envelope of several curves, which were joined end to end, into a band for each. */
export function bandsOf(curves: readonly SummaryCurve[], envelope: Envelope): Band<SummaryCurve>[] {
  let end = 0;
  return curves.map((curve) => {
    const start = end;
    end += curve.r.length;
    const central = envelope.central.slice(start, end);
    return {
      curve: isCustom(curve) ? makeCurve<SummaryCurve>({ ...curve, theoretical: central }) : curve,
      central,
      lower: envelope.lower.slice(start, end),
      upper: envelope.upper.slice(start, end),
    };
  });
}

/** The stretches of r over which a curve is above (1) or below (−1) its envelope. */
function exits({ curve: { r, value }, lower, upper }: Band<SummaryCurve>, side: 1 | -1): string[] {
  const outside = (i: number) => side > 0 ? value[i] > upper[i] : value[i] < lower[i];
  return describeStretches(r, outside);
}

/** Each run of the distances at whose places a condition holds, as "0.1 to 0.3". */
export function describeStretches(r: Float64Array, outside: (place: number) => boolean): string[] {
  const starts = [...r.keys()].filter((i) => outside(i) && !outside(i - 1));
  const ends = [...r.keys()].filter((i) => outside(i) && !outside(i + 1));
  return starts.map((start, k) =>
    start === ends[k]
      ? formatNumber(r[start], 3)
      : `${formatNumber(r[start], 3)} to ${formatNumber(r[ends[k]], 3)}`
  );
}

export function describeBand(band: Band<SummaryCurve>, alpha: number): string {
  const unit = unitOf(band.curve);
  const sides = ([1, -1] as const).filter((side) => exits(band, side).length > 0);
  const where = sides.map((side) =>
    `${side > 0 ? "above" : "below"} at r = ${listed(exits(band, side), 3)}${
      unit ? ` (${unit})` : ""
    }`
  );
  return `${curveTitle(band.curve)} and its ${percent(1 - alpha)} envelope: ${
    where.join("; ") || "inside throughout"
  }`;
}

export function bandRows(
  { curve, central, lower, upper }: Band<SummaryCurve>,
  pValue: number,
): Row[] {
  const { statistic, r, value, theoretical } = curve;
  return Array.from(r, (_, i) => ({
    statistic,
    r: r[i],
    value: cell(value[i]),
    theoretical: cell(theoretical[i]),
    central: cell(central[i]),
    lower: cell(lower[i]),
    upper: cell(upper[i]),
    outside: value[i] < lower[i] || value[i] > upper[i],
    pValue,
  }));
}
