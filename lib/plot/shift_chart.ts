import type { ClassResult } from "../inference/shift/rank_vector.ts";
import type { ShiftTest } from "../inference/shift/shift.ts";
import { extent } from "../numeric/summaries.ts";
import { counted, formatNumber } from "../value/format.ts";
import { type Chart, type Context, indices, type Panel } from "./chart.ts";
import { Plot } from "./library.ts";
import { listAxis } from "./study_charts.ts";

const BINS = 48;

export function shiftChart(
  { names, pValue, alternative, correction, shifts, distribution, standardise, classes, direction }:
    ShiftTest,
  context: Context,
): Chart {
  const [values, label] = standardise === "none" && direction === undefined
    ? [distribution.value, names.statistic]
    : [distribution.score, `standardised ${names.statistic}`];
  return {
    title: `Shift test of ${names.covariate}: p = ${formatNumber(pValue, 3)}`,
    subtitle: `${counted(shifts, "shift")}, ${correction} correction, ` +
      `${alternative}${names.given ? `. Intensity: ${names.given}` : ""}`,
    panels: [classes ? classPanel(classes, context) : nullPanel(values, label, "shifts", context)],
  };
}

function classPanel(classes: readonly ClassResult[], { theme }: Context): Panel {
  const dots = (outside: boolean) =>
    Plot.dot(
      classes.filter(({ score, lower, upper }) => (score < lower || score > upper) === outside),
      { x: "score", y: "label", r: 4.5, fill: outside ? theme.accent : theme.main },
    );
  return {
    ...listAxis(classes.map(({ label }) => label)),
    x: { label: "standardised excess of points, in its 95% global envelope", inset: 8 },
    marks: [
      Plot.ruleY([...classes], {
        y: "label",
        x1: "lower",
        x2: "upper",
        stroke: theme.shade,
        strokeWidth: 12,
      }),
      Plot.ruleX([0]),
      dots(false),
      dots(true),
    ],
  };
}

/** A histogram of replicates, with the first of them marked as the observed value. */
function nullPanel(
  values: Float64Array,
  label: string,
  replicates: string,
  { theme }: Context,
): Panel {
  const [low, high] = extent(values);
  const step = (high - low || 1) / BINS;
  const counts = new Float64Array(BINS);
  const x = values[0];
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
