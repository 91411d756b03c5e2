import type { CovariateIntensity } from "../intensity/covariate_intensity.ts";
import type { Intensity } from "../intensity/intensity.ts";
import { type IntensityCurve, intensityCurve } from "../intensity/intensity_curve.ts";
import { linspace, take } from "../numeric/summaries.ts";
import { pointCells } from "../geometry/cells.ts";
import { nameOf } from "../field/field.ts";
import { rasterOf } from "../field/raster.ts";
import type { ResidualField } from "../residual/smooth_residuals.ts";
import type { MeanCovariate } from "../statistic/mean_covariate.ts";
import type { WeightedResidual } from "../statistic/weighted_residual.ts";
import { residualCells } from "../residual/residuals.ts";
import { formatNumber, percent, withUnit } from "../value/format.ts";
import { axisLabel, type Chart, classColours, type Context, indices, type Panel } from "./chart.ts";
import { Plot } from "./library.ts";
import { fieldPanel } from "./maps.ts";

export function intensityChart(intensity: Intensity, context: Context): Chart {
  const { covariates = [] } = intensity as CovariateIntensity;
  const map = fieldPanel(intensity.field, context, { window: intensity.pattern.window });
  const curves = intensity.method !== "covariate"
    ? []
    : covariates.map(({ name }) =>
      curvePanel(intensityCurve(intensity as CovariateIntensity, { along: name }), context)
    );
  return {
    title: "Intensity",
    subtitle: intensity.description,
    panels: [...curves, map],
    columns: curves.length > 0 ? 2 : 1,
  };
}

export function intensityCurveChart(curve: IntensityCurve, context: Context): Chart {
  return {
    title: `Intensity against ${curve.covariate.name}`,
    subtitle: `With ${percent(1 - curve.alpha)} limits for independent points`,
    panels: [curvePanel(curve, context)],
  };
}

function curvePanel(
  { z, value, lower, upper, covariate, held, intensity }: IntensityCurve,
  { theme }: Context,
): Panel {
  const rows = indices(z);
  const { labels } = covariate;
  const intensityLabel = axisLabel("ρ̂", intensity.field.valueUnit);
  const average = intensity.pattern.x.length / intensity.pattern.window.area;
  const title = held ? `at ${held}` : undefined;
  if (labels) {
    const y = rows.map((i) => labels[z[i]]);
    return {
      title,
      marginLeft: 90,
      x: { label: intensityLabel, zero: true },
      y: { domain: y, type: "point" },
      marks: [
        Plot.ruleX([average], { strokeDasharray: "4 3" }),
        Plot.ruleY(rows, { y, x1: lower, x2: upper, stroke: theme.shade, strokeWidth: 5 }),
        Plot.dot(rows, { y, x: value, fill: theme.main }),
      ],
    };
  }
  // The limits open wide where the covariate is rare, and must not flatten the curve.
  const top = Math.min(Math.max(...upper), 1.6 * Math.max(...value));
  return {
    title,
    x: { label: axisLabel(covariate.name, covariate.valueUnit) },
    y: { label: intensityLabel, domain: [0, top], grid: true },
    marks: [
      Plot.areaY(rows, { x: z, y1: lower, y2: upper, fill: theme.shade, clip: true }),
      Plot.ruleY([average], { strokeDasharray: "4 3" }),
      Plot.line(rows, { x: z, y: value, stroke: theme.main, strokeWidth: 2 }),
    ],
  };
}

export function residualFieldChart(field: ResidualField, context: Context): Chart {
  const { description, pattern: { window } } = field.residual.intensity;
  return {
    title: "Smoothed residuals",
    subtitle: "Red has more points than expected, and blue fewer. Bandwidth " +
      `${withUnit(field.bandwidth, window.unit)}; intensity: ${description}`,
    panels: [fieldPanel(field, context, { window, centre: 0 })],
  };
}

/** The sum of the masses whose values are at most each of the levels, which are evenly spaced. */
function cumulative(
  values: Float64Array,
  masses: Float64Array,
  levels: Float64Array,
): Float64Array {
  const totals = new Float64Array(levels.length);
  const step = levels[1] - levels[0];
  values.forEach((value, i) =>
    totals[Math.max(0, Math.min(levels.length - 1, Math.ceil((value - levels[0]) / step)))] +=
      masses[i]
  );
  for (let k = 1; k < totals.length; k++) totals[k] += totals[k - 1];
  return totals;
}

/** A lurking variable plot (Baddeley et al. 2005). */
export function weightedResidualChart(
  { residual, covariate, value }: WeightedResidual,
  { theme }: Context,
): Chart {
  const raster = rasterOf("plot", covariate, residual.intensity.pattern.window);
  const x = linspace(raster.low, raster.high, 200);
  const y = cumulative(raster.values, residualCells(residual, raster).masses, x);
  return {
    title: `Residual weighted by ${nameOf(covariate)}: ${formatNumber(value)}`,
    subtitle: "The curve rises over values that have more points than expected",
    panels: [{
      x: { label: axisLabel(nameOf(covariate), covariate.valueUnit) },
      y: { label: "cumulative residual", grid: true },
      marks: [Plot.ruleY([0]), Plot.line(indices(x), { x, y, stroke: theme.main, strokeWidth: 2 })],
    }],
  };
}

export function meanCovariateChart(
  { pattern, covariate, value, windowMean }: MeanCovariate,
): Chart {
  const raster = rasterOf("plot", covariate, pattern.window);
  const x = linspace(raster.low, raster.high, 200);
  const atPoints = take(raster.values, pointCells(pattern, raster));
  const names = ["at the points", "over the window"];
  const shares = [
    cumulative(atPoints, atPoints.map(() => 1 / atPoints.length), x),
    cumulative(raster.values, raster.area.map((area) => area / pattern.window.area), x),
  ];
  return {
    title:
      `Mean of ${nameOf(covariate)}: ${formatNumber(value)} at the points, ${
        formatNumber(windowMean)
      } ` +
      "over the window",
    panels: [{
      x: { label: axisLabel(nameOf(covariate), covariate.valueUnit) },
      y: { label: "share at or below", grid: true },
      color: classColours(names),
      marks: shares.map((y, k) =>
        Plot.line(indices(x), { x, y, stroke: () => names[k], strokeWidth: 2 })
      ),
    }],
  };
}
