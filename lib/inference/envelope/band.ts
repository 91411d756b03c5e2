import { type AnyCurve, type Curve, curveName, unitOf } from "../../statistic/curve.ts";
import { formatNumber, listed, percent } from "../../value/format.ts";
import type { Row } from "../../value/kind.ts";

/** An observed curve in its envelope. */
export interface Band<C extends AnyCurve = Curve> {
  /** The observed curve. */
  readonly curve: C;
  /** What the null hypothesis expects. */
  readonly central: Float64Array;
  /** The envelope's lower side. */
  readonly lower: Float64Array;
  /** Its upper side. */
  readonly upper: Float64Array;
}

/** The stretches of r over which a curve is above (1) or below (−1) its envelope. */
function exits({ curve: { r, value }, lower, upper }: Band<AnyCurve>, side: 1 | -1): string[] {
  const outside = (i: number) => side > 0 ? value[i] > upper[i] : value[i] < lower[i];
  const starts = [...r.keys()].filter((i) => outside(i) && !outside(i - 1));
  const ends = [...r.keys()].filter((i) => outside(i) && !outside(i + 1));
  return starts.map((start, k) =>
    start === ends[k]
      ? formatNumber(r[start], 3)
      : `${formatNumber(r[start], 3)} to ${formatNumber(r[ends[k]], 3)}`
  );
}

export function describeBand(band: Band<AnyCurve>, alpha: number): string {
  const unit = unitOf(band.curve);
  const sides = ([1, -1] as const).filter((side) => exits(band, side).length > 0);
  const where = sides.map((side) =>
    `${side > 0 ? "above" : "below"} at r = ${listed(exits(band, side), 3)}${
      unit ? ` (${unit})` : ""
    }`
  );
  return `${curveName(band.curve)} and its ${percent(1 - alpha)} envelope: ${
    where.join("; ") || "inside throughout"
  }`;
}

export function bandRows({ curve, central, lower, upper }: Band<AnyCurve>, pValue: number): Row[] {
  const { statistic, r, value, theoretical } = curve;
  return Array.from(r, (_, i) => ({
    statistic,
    r: r[i],
    value: value[i],
    theoretical: theoretical[i],
    central: central[i],
    lower: lower[i],
    upper: upper[i],
    outside: value[i] < lower[i] || value[i] > upper[i],
    pValue,
  }));
}
