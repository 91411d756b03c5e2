import { aField, type Field, makeField } from "../field/field.ts";
import { type Raster, rasterOf } from "../field/raster.ts";
import { resample } from "../field/resample.ts";
import { surfaceRaster } from "../field/surface.ts";
import { cellCounts, type Cells, cellsOf } from "../geometry/cells.ts";
import { gridAcross, stepX, stepY } from "../geometry/grid.ts";
import type { Window } from "../geometry/window.ts";
import { covariateList, type Covariates, type Design, designOf } from "../intensity/design.ts";
import { take } from "../numeric/summaries.ts";
import { checkPoints, type Pattern } from "../pattern/pattern.ts";
import { fraction, type Rule } from "../value/check.ts";
import { coded } from "../value/error.ts";
import { counted, formatNumber } from "../value/format.ts";
import { warningsOf } from "../value/warning.ts";
import { checkSupport, type Columns, columnsOf } from "./columns.ts";

/** What is known of the intensity beforehand. Give at most one of the two. */
export interface OffsetOptions {
  /** A field that multiplies the intensity, such as the population at risk. It may be 0 in places. */
  readonly baseline?: Field;
  /** A field that is added to the logarithm of the intensity: the logarithm of a baseline. */
  readonly offset?: Field;
}

/** What every parametric fit takes. */
export interface FitOptions extends OffsetOptions {
  /** Intervals cover with the probability 1 − alpha. Default: 0.05. */
  readonly alpha?: number;
}

export const offsetRules: Record<keyof OffsetOptions, Rule> = { baseline: aField, offset: aField };
export const fitRules: Record<keyof FitOptions, Rule> = { ...offsetRules, alpha: fraction };

/** The covariates and the baseline of a log-linear model, on the cells of a window. */
export interface Layout {
  readonly design: Design;
  /** The baseline in each row of the design, or 1. */
  readonly exposure: Float64Array;
}

/** The data of a log-linear model, on cells. */
export interface ModelFrame extends Layout {
  readonly action: string;
  readonly pattern: Pattern;
  readonly fields: readonly Field[];
  readonly baseline?: Field;
  readonly alpha: number;
  readonly counts: Float64Array;
  readonly columns: Columns;
}

export function modelFrame(
  action: string,
  pattern: Pattern,
  covariates: Covariates,
  options: FitOptions = {},
): ModelFrame {
  checkPoints(action, pattern);
  const fields = covariateList(action, covariates);
  const baseline = baselineOf(action, pattern.window, options);
  const layout = layoutOf(action, pattern.window, fields, baseline);
  const counts = countsOf(action, pattern, layout);
  const columns = columnsOf(action, layout.design, counts);
  const { alpha = 0.05 } = options;
  return { ...layout, action, pattern, fields, baseline, alpha, counts, columns };
}

/** The same frame for other points of its window. */
export function withPoints(frame: ModelFrame, pattern: Pattern): ModelFrame {
  const counts = countsOf(frame.action, pattern, frame);
  checkSupport(frame.action, frame.columns.classes, frame.columns.values.length, counts);
  return { ...frame, pattern, counts };
}

/** An offset that spans more than this is no logarithm: its ends would differ by a factor of 10²¹. */
const WIDEST_OFFSET = 50;

export function baselineOf(
  action: string,
  window: Window,
  { baseline, offset }: OffsetOptions,
): Field | undefined {
  if (!offset) return baseline;
  if (baseline) {
    throw coded(
      "conflicting-options",
      new TypeError(`Cannot ${action}: give either baseline or offset, and not both`),
    );
  }
  const { low, high } = rasterOf(action, offset, window);
  if (high - low > WIDEST_OFFSET || Math.abs(high) > 4 * WIDEST_OFFSET) {
    throw coded(
      "bad-argument",
      new RangeError(
        `Cannot ${action}: the offset runs from ${formatNumber(low)} to ${
          formatNumber(high)
        }, but ` +
          "it is added to the logarithm of the intensity. Pass a population at risk as baseline",
      ),
    );
  }
  const { name = "offset", valueUnit: _, ...rest } = offset;
  return makeField({ ...rest, name: `exp(${name})`, values: offset.values.map(Math.exp) });
}

/** Lays the covariates and the baseline on the cells of the finest of them. */
export function layoutOf(
  action: string,
  window: Window,
  fields: readonly Field[],
  baseline: Field | undefined,
  options: { readonly mustVary?: boolean } = {},
): Layout {
  const raster = baseline && baselineRaster(action, window, baseline);
  const design = designOf(action, window, fields, {
    ...options,
    cells: finestCells(window, fields, raster),
  });
  return {
    design: { ...design, warnings: warningsOf(design.warnings, raster?.warnings) },
    exposure: raster
      ? take(resample(raster, design.cells).values, design.inside)
      : design.area.map(() => 1),
  };
}

function baselineRaster(action: string, window: Window, baseline: Field): Raster {
  if (baseline.labels || baseline.period) {
    throw coded(
      "bad-argument",
      new TypeError(
        `Cannot ${action}: the baseline or offset holds classes or directions. Pass it as a covariate`,
      ),
    );
  }
  return surfaceRaster(`${action} with this baseline`, baseline, window);
}

/** Left undefined, the cells are those of the finest covariate. */
function finestCells(
  window: Window,
  fields: readonly Field[],
  baseline?: Raster,
): Cells | undefined {
  if (!baseline) return fields.length === 0 ? cellsOf(window, gridAcross(window, 128)) : undefined;
  const size = stepX(baseline) * stepY(baseline) * (1 + 1e-6);
  return fields.every((field) => size < stepX(field) * stepY(field)) ? baseline : undefined;
}

function countsOf(action: string, pattern: Pattern, { design, exposure }: Layout): Float64Array {
  const counts = take(cellCounts(pattern, design.cells), design.inside);
  let impossible = 0;
  for (let row = 0; row < counts.length; row++) if (exposure[row] === 0) impossible += counts[row];
  if (impossible === 0) return counts;
  throw coded(
    "zero-baseline",
    new RangeError(
      `Cannot ${action}: ${
        counted(impossible, "point lies", "points lie")
      } where the baseline is ` +
        "0, so that no point can occur. Smooth the baseline, or leave such points out with subset",
    ),
  );
}
