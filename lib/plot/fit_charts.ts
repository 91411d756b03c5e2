import type { ResponseCurve } from "../fit/response_curve.ts";
import { percent } from "../value/format.ts";
import { axisLabel, type Chart, type Charts, type Context, indices, type Panel } from "./chart.ts";
import { Plot } from "./library.ts";
import { listAxis } from "./study_charts.ts";

const RATE = { label: "relative rate", grid: true, zero: true } as const;

function curvePanel(curve: ResponseCurve, { theme }: Context): Panel {
  const { covariate, valueUnit, at: x, value, lower, upper } = curve;
  return {
    x: { label: axisLabel(covariate, valueUnit) },
    y: RATE,
    marks: [
      Plot.areaY(indices(x), { x, y1: lower, y2: upper, sort: x, fill: theme.shade }),
      Plot.ruleY([1], { strokeDasharray: "4 3" }),
      Plot.line(indices(x), { x, y: value, sort: x, stroke: theme.main, strokeWidth: 2 }),
    ],
  };
}

function classPanel({ classes, value, lower, upper }: ResponseCurve, { theme }: Context): Panel {
  const y = [...classes!];
  return {
    ...listAxis(y),
    x: { ...RATE, inset: 10 },
    marks: [
      Plot.ruleX([1], { strokeDasharray: "4 3" }),
      Plot.ruleY(indices(y), { y, x1: lower, x2: upper, stroke: theme.main, strokeWidth: 2 }),
      Plot.dot(indices(y), { y, x: value, r: 4.5, fill: theme.main }),
    ],
  };
}

function responseChart(curve: ResponseCurve, context: Context): Chart {
  return {
    title: `Relative rate by ${curve.covariate}`,
    subtitle: `In the ${curve.description}, with ${percent(1 - curve.alpha)} intervals`,
    panels: [(curve.classes ? classPanel : curvePanel)(curve, context)],
  };
}

export const fitCharts: Charts = { responseCurve: responseChart };
