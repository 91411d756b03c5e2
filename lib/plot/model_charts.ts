import type { BackwardSelection } from "../inference/backward_selection.ts";
import type { ClusterFit } from "../fit/fit_cluster.ts";
import type { WaldTest } from "../fit/wald.ts";
import type { LogLinearFit } from "../fit/fit.ts";
import { take } from "../numeric/summaries.ts";
import { pointCells } from "../geometry/cells.ts";
import { nameOf } from "../field/field.ts";
import { rasterOf } from "../field/raster.ts";
import { lFunction } from "../statistic/k_function.ts";
import type { KendallCorrelation } from "../statistic/kendall_correlation.ts";
import type { ResidualVector } from "../statistic/residual_vector.ts";
import { formatNumber, listed } from "../value/format.ts";
import { toRows } from "../value/to_rows.ts";
import { axisLabel, type Chart, classColours, type Context, indices, type Panel } from "./chart.ts";
import { overlaidCurves } from "./curve_charts.ts";
import { Plot } from "./library.ts";
import { fieldPanel } from "./maps.ts";
import { listAxis } from "./study_charts.ts";

/** Coefficients over their standard errors, so that covariates of any unit share one axis. */
function coefficientPanel(
  { names, coefficients, standardErrors }: LogLinearFit,
  shown: number[],
  { theme }: Context,
): Panel {
  const x = (k: number) => coefficients[k] / standardErrors[k];
  const y = (k: number) => names[k];
  return {
    ...listAxis(shown.map(y)),
    x: { label: "z; the shaded band is not significant at 5%", inset: 10 },
    marks: [
      Plot.rectX([0], { x1: -1.96, x2: 1.96, fill: theme.shade, fillOpacity: 0.6 }),
      Plot.ruleX([0]),
      Plot.ruleY(shown, { y, x, stroke: theme.main }),
      Plot.dot(shown, { x, y, r: 4.5, fill: theme.main }),
    ],
  };
}

export function fitChart(fit: LogLinearFit | ClusterFit, context: Context): Chart {
  const terms = indices(fit.names).slice(1);
  const map = fieldPanel(fit.field, context, { window: fit.pattern.window });
  const contrast = "observed" in fit
    ? overlaidCurves([["observed", lFunction(fit.observed)], [
      "fitted",
      lFunction({ ...fit.observed, value: fit.fitted }),
    ]]).panels
    : [];
  return {
    title: `The ${fit.description}`,
    panels: [map, ...contrast, ...terms.length > 0 ? [coefficientPanel(fit, terms, context)] : []],
    columns: 2,
  };
}

export function waldChart({ fit, covariate, pValue }: WaldTest, context: Context): Chart {
  const own = indices(fit.names).filter((k) => fit.owners[k] === covariate);
  return {
    title: `Wald test of ${covariate}: p = ${formatNumber(pValue, 3)}`,
    subtitle: `In the ${fit.description}`,
    panels: [coefficientPanel(fit, own, context)],
  };
}

export function selectionChart(selection: BackwardSelection): Chart {
  const { stages, alpha, selected, tests } = selection;
  const rows = toRows(selection).map((row) =>
    ({ ...row, pValue: Math.max(1e-4, row.pValue as number) }) as typeof row
  );
  const encoding = {
    x: "stage",
    y: "pValue",
    stroke: { value: "covariate", scale: "color" as const },
  };
  return {
    title: `Backward selection keeps ${listed(selected) || "no covariate"}`,
    subtitle:
      `${tests[0].toUpperCase()}${tests.slice(1)}. A cross marks a removal, and the dashed ` +
      "line is α. Smaller p-values are drawn at 0.0001",
    panels: [{
      x: { type: "point", label: "stage" },
      y: {
        type: "log",
        label: "p-value",
        grid: true,
        domain: [Math.min(alpha / 5, ...rows.map((row) => row.pValue as number)), 1],
        tickFormat: "~g",
        ticks: 5,
      },
      color: classColours(stages[0].covariates),
      marks: [
        Plot.ruleY([alpha], { strokeDasharray: "4 3" }),
        Plot.line(rows, { ...encoding, z: "covariate", strokeWidth: 2, marker: "dot" }),
        Plot.dot(rows.filter(({ removed }) => removed), {
          ...encoding,
          symbol: "times",
          r: 8,
          strokeWidth: 2.5,
        }),
      ],
    }],
  };
}

const MOST_SAMPLES_DRAWN = 2000;

export function kendallChart(
  { residual, covariate, value, bandwidth, selection, samples }: KendallCorrelation,
  { theme }: Context,
): Chart {
  const { window } = residual.intensity.pattern;
  const raster = rasterOf("plot", covariate, window);
  const values = take(raster.values, pointCells(samples, raster));
  const shown = indices(values).filter((i) =>
    i % Math.ceil(values.length / MOST_SAMPLES_DRAWN) === 0
  );
  const panels: Panel[] = [{
    x: { label: axisLabel(nameOf(covariate), covariate.valueUnit) },
    y: { label: "smoothed residual", grid: true },
    marks: [
      Plot.ruleY([0]),
      Plot.dot(shown, {
        x: (i) => values[i],
        y: (i) => samples.smoothed[i],
        r: 1.5,
        fill: theme.main,
        fillOpacity: 0.5,
      }),
    ],
  }];
  if (selection) {
    panels.push({
      x: {
        type: "log",
        label: axisLabel("bandwidth", window.unit),
        tickFormat: "~g",
        ticks: 5,
        inset: 6,
      },
      y: { label: "Σ τ² with the nuisance", grid: true, zero: true },
      marks: [
        Plot.ruleX([bandwidth], { stroke: theme.accent, strokeWidth: 2 }),
        Plot.line(indices(selection.candidates), {
          x: selection.candidates,
          y: selection.criterion,
          stroke: theme.main,
          marker: "dot",
        }),
      ],
    });
  }
  return { title: `Kendall's τ with ${nameOf(covariate)}: ${formatNumber(value, 3)}`, panels };
}

export function residualVectorChart(
  { covariate, components, value }: ResidualVector,
  { theme }: Context,
): Chart {
  const y = components.map(({ name }) => name!);
  return {
    title: `Residuals by ${nameOf(covariate)}`,
    panels: [{
      ...listAxis(y),
      x: { label: "weighted residual", grid: true },
      marks: [Plot.barX(indices(y), { x: value, y, fill: theme.main }), Plot.ruleX([0])],
    }],
  };
}
