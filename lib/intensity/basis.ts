// Columns that span the smooth functions of some covariates, for least squares.
import { multiply } from "../numeric/linear.ts";
import { dot, quantile, sum } from "../numeric/summaries.ts";
import type { FieldMeaning } from "../field/field.ts";
import { axesOf, type Design } from "./design.ts";

/** A column less its mean over the area, over its standard deviation there. */
export function standardised(
  values: Float64Array,
  area: Float64Array,
): { values: Float64Array; centre: number; spread: number } {
  const total = sum(area);
  const centre = dot(values, area) / total;
  const out = new Float64Array(values.length);
  let squares = 0;
  for (let row = 0; row < out.length; row++) squares += area[row] * (values[row] - centre) ** 2;
  const spread = Math.sqrt(squares / total) || 1;
  for (let row = 0; row < out.length; row++) out[row] = (values[row] - centre) / spread;
  return { values: out, centre, spread };
}

/** The columns that, with a cubic, make a cubic spline with knots at the quartiles. */
function knotColumns(z: Float64Array): Float64Array[] {
  const stride = Math.ceil(z.length / 1000);
  const sorted = new Float64Array(Math.ceil(z.length / stride)).map((_, k) => z[k * stride]).sort();
  return [0.25, 0.5, 0.75].map((share) => {
    const knot = quantile(sorted, share);
    const out = new Float64Array(z.length);
    for (let row = 0; row < out.length; row++) {
      out[row] = Math.abs(z[row] - knot) * (z[row] - knot) * (z[row] - knot);
    }
    return out;
  });
}

/** About how many columns `smoothBasis` makes. */
export function basisSize(fields: readonly FieldMeaning[]): number {
  const axes = sum(fields.map(({ labels, period }) => labels ? 0 : period ? 2 : 1));
  return 1 + axes * (axes - 1) / 2 +
    sum(fields.map(({ labels }) => labels ? Object.keys(labels).length : 6));
}

/**
 * A constant, an indicator of each class, a cubic spline in each number, three harmonics of each
 * direction, and the product of each two covariates. Some columns may depend on the others. The
 * "linear" basis has only the constant, the classes, the numbers and the first harmonics.
 */
export function smoothBasis(
  { terms, area }: Pick<Design, "terms" | "area">,
  form: "spline" | "linear" = "spline",
): Float64Array[] {
  const columns: Float64Array[] = [new Float64Array(area.length).fill(1)];
  const linear: Float64Array[] = [];
  for (const term of terms) {
    if (term.labels) {
      for (const code of new Set(term.values)) {
        columns.push(term.values.map((value) => +(value === code)));
      }
      continue;
    }
    const axes = axesOf(term).map((values) => standardised(values, area).values);
    if (form === "linear") {
      columns.push(...axes);
      continue;
    }
    const [z] = axes;
    columns.push(...axes, ...axes.flatMap((axis) => linear.map((other) => multiply(axis, other))));
    linear.push(...axes);
    if (term.period) {
      for (const order of [2, 3]) {
        for (const wave of [Math.cos, Math.sin]) {
          columns.push(
            term.values.map((value) => wave(2 * Math.PI * order * value / term.period!)),
          );
        }
      }
    } else {
      const square = multiply(z, z);
      columns.push(square, multiply(square, z), ...knotColumns(z));
    }
  }
  return columns;
}
