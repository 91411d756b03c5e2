import type { ShiftTest } from "../inference/shift/shift_test.ts";
import { extent } from "../numeric/summaries.ts";
import { counted, figure } from "../value/format.ts";
import { type Chart, type Context, indices, type Panel } from "./chart.ts";
import { Plot } from "./library.ts";

const BINS = 48;

export function shiftChart(
  { names, pValue, alternative, correction, shifts, distribution, standardise }: ShiftTest,
  context: Context,
): Chart {
  const [values, label] = standardise === "none"
    ? [distribution.value, names.statistic]
    : [distribution.score, `standardised ${names.statistic}`];
  return {
    title: `Shift test of ${names.covariate}: p = ${figure(pValue, 3)}`,
    subtitle: `${counted(shifts, "shift")}, ${correction} correction, ${alternative}${
      names.given ? `. Intensity: ${names.given}` : ""
    }`,
    panels: [nullPanel(values, label, "shifts", context)],
  };
}

/** A histogram of replicates, with the first of them marked as the observed value. */
export function nullPanel(
  values: Float64Array,
  label: string,
  replicates: string,
  { theme }: Context,
): Panel {
  const [low, high] = extent(values),
    step = (high - low || 1) / BINS,
    counts = new Float64Array(BINS),
    x = values[0];
  for (const value of values) counts[Math.min(BINS - 1, Math.floor((value - low) / step))]++;
  const onLeft = x < (low + high) / 2;
  return {
    x: { label, inset: 8 },
    y: { label: replicates, grid: true, insetTop: 16 },
    marks: [
      Plot.rectY(indices(counts), {
        x1: (i) => low + i * step,
        x2: (i) => low + (i + 1) * step,
        y: counts,
        fill: theme.shade,
        insetLeft: 0.5,
      }),
      Plot.ruleY([0]),
      Plot.ruleX([x], { stroke: theme.accent, strokeWidth: 2.5 }),
      Plot.text(["observed"], {
        x,
        frameAnchor: "top",
        textAnchor: onLeft ? "start" : "end",
        dx: onLeft ? 6 : -6,
        fill: theme.accent,
        fontWeight: "bold",
      }),
    ],
  };
}
