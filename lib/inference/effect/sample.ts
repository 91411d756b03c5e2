// The cells on which an effect is estimated: their covariates, their points, and who was at risk.
import { type Field, nameOf } from "../../field/field.ts";
import { checkCells, type Raster, rasterOf } from "../../field/raster.ts";
import { resample } from "../../field/resample.ts";
import { cellCounts, type Cells, cellsOf, pointCells } from "../../geometry/cells.ts";
import { checkSameCoordinates } from "../../geometry/coordinates.ts";
import { gridOf, gridPart, stepX, stepY } from "../../geometry/grid.ts";
import { height, sameWindow, width, type Window } from "../../geometry/window.ts";
import { basisSize } from "../../intensity/basis.ts";
import { designOf, type Term } from "../../intensity/design.ts";
import type { Tally } from "../../intensity/rate_fit.ts";
import { take } from "../../numeric/summaries.ts";
import type { Pattern } from "../../pattern/pattern.ts";
import { coded } from "../../value/error.ts";
import { counted, formatNumber } from "../../value/format.ts";
import { type Warning, warning, warningsOf } from "../../value/warning.ts";
import { type Blocks, blocksOf } from "./cosines.ts";

/** Covariates on one grid of cells, listed over those that meet the window. */
export interface Landscape {
  readonly cells: Cells;
  readonly inside: Int32Array;
  readonly terms: readonly Term[];
  /** A baseline that came as a field, on its own cells. */
  readonly population?: Raster;
  readonly warnings: readonly Warning[];
}

/** What the points are compared with. */
export type BaselineKind = "area" | "field" | "controls" | "all points";

/** One pattern in a landscape, listed over the cells in which it could have had points. */
export interface Sample extends Tally {
  readonly baseline: BaselineKind;
  readonly terms: readonly Term[];
  readonly blocks: Blocks;
  readonly blockOfRow: Int32Array;
  readonly warnings: readonly Warning[];
}

/** Finer fields are averaged down until about this many cells meet the window. */
const MOST_CELLS = 512 * 512;
/** Coarser cells are split, since the spectrum of the residuals needs about this many. */
const FEWEST_CELLS = 1000;
/** The time of a fit grows with the square of the number of classes. */
const MOST_CLASSES = 200;

/** Lays named fields on the cells of the finest of them, or of the baseline if that is finer. */
export function landscapeOf(
  action: string,
  window: Window,
  fields: readonly Field[],
  baseline: Field | Pattern | undefined,
): Landscape {
  const filled = window.area / (width(window) * height(window));
  const mostCells = Math.min(2048 * 2048, MOST_CELLS / filled);
  const all = baseline?.kind === "field" ? [...fields, baseline] : fields;
  checkCells(
    action,
    all,
    window,
    100 + filled * (300 + 80 * fields.length + 16 * basisSize(fields)),
    mostCells,
  );
  const cellArea = (field: Field) => stepX(field) * stepY(field);
  const finest = all.reduce((best, field) =>
    cellArea(field) < cellArea(best) * (1 - 1e-4) ? field : best
  );
  const { part } = gridPart(finest, window);
  const split = Math.ceil(Math.sqrt(
    Math.min(FEWEST_CELLS * cellArea(finest) / window.area, mostCells / (part.nx * part.ny)) - 1e-6,
  ));
  const grid = gridOf(rasterOf(action, finest, window, mostCells));
  const cells = cellsOf(window, { ...grid, nx: split * grid.nx, ny: split * grid.ny });
  const { inside, terms, warnings } = designOf(action, window, fields, { cells, mostCells });
  for (const term of terms) checkClasses(action, term);
  const population = baseline?.kind === "field"
    ? populationOf(action, baseline, window)
    : undefined;
  return { cells, inside, terms, population, warnings: warningsOf(warnings, population?.warnings) };
}

function checkClasses(action: string, { name, labels, values }: Term): void {
  const classes = labels ? new Set(values).size : 0;
  if (classes <= MOST_CLASSES) return;
  throw coded(
    "too-large",
    new RangeError(
      `Cannot ${action}: ${name} has ${
        counted(classes, "class", "classes")
      }, beyond the limit of ` +
        `${MOST_CLASSES}. Merge some with combineFields`,
    ),
  );
}

function populationOf(action: string, baseline: Field, window: Window): Raster {
  const name = nameOf(baseline, "the baseline");
  const raster = rasterOf(action, { ...baseline, name }, window);
  if (!raster.labels && !raster.period && raster.low >= 0) return raster;
  const fault = raster.low < 0 ? `falls to ${formatNumber(raster.low)}` : "is not a quantity";
  throw coded(
    "bad-argument",
    new RangeError(
      `Cannot ${action}: ${name} ${fault}, but a baseline is the density of the population at ` +
        "risk. If it is a logarithm, take its exponential. Otherwise pass it as a nuisance",
    ),
  );
}

/** Counts the points in each cell, beside the area, population or control points there. */
export function sampleOf(
  action: string,
  pattern: Pattern,
  landscape: Landscape,
  baseline: Field | Pattern | undefined,
): Sample {
  const { cells, inside, population } = landscape;
  const counts = cellCounts(pattern, cells);
  const { kind, exposure, doubt } = baseline?.kind === "pattern"
    ? amongPoints(action, pattern, baseline, cells, counts)
    : population
    ? { kind: "field" as const, exposure: atRisk(action, pattern, population, cells) }
    : { kind: "area" as const, exposure: cells.area };
  const rows: number[] = [];
  for (let row = 0; row < inside.length; row++) if (exposure[inside[row]] > 0) rows.push(row);
  const isWhole = baseline?.kind !== "pattern" && rows.length === inside.length;
  const used = isWhole ? inside : Int32Array.from(rows, (row) => inside[row]);
  const blocks = blocksOf(cells);
  const blockOfRow = new Int32Array(used.length);
  for (let row = 0; row < used.length; row++) blockOfRow[row] = blocks.ofCell[used[row]];
  return {
    counts: take(counts, used),
    exposure: take(exposure, used),
    logistic: kind === "controls",
    baseline: kind,
    terms: isWhole
      ? landscape.terms
      : landscape.terms.map((term) => ({ ...term, values: take(term.values, rows) })),
    blocks,
    blockOfRow,
    warnings: warningsOf(pattern, landscape.warnings, doubt),
  };
}

/** The population of each cell. */
function atRisk(action: string, pattern: Pattern, population: Raster, cells: Cells): Float64Array {
  const density = resample(population, cells).values;
  const own = pointCells(pattern, population);
  const working = pointCells(pattern, cells);
  const empty = [...own.keys()].filter((i) => !(population.values[own[i]] * density[working[i]]));
  if (empty.length === 0) return density.map((value, cell) => value * cells.area[cell]);
  const [first] = empty;
  throw coded(
    "zero-baseline",
    new RangeError(
      `Cannot ${action}: ${population.name} is 0 at ${counted(empty.length, "point")}, such as ` +
        `(${formatNumber(pattern.x[first], 7)}, ${formatNumber(pattern.y[first], 7)}), where ` +
        "nobody is at risk. Smooth the baseline, or leave those points out with subset",
    ),
  );
}

/** The baseline's points are all those at risk if every point is among them, and else controls. */
function amongPoints(
  action: string,
  pattern: Pattern,
  baseline: Pattern,
  cells: Cells,
  counts: Float64Array,
): { kind: BaselineKind; exposure: Float64Array; doubt?: Warning | false } {
  checkSameCoordinates(action, "the baseline", baseline.window, pattern.window);
  if (!sameWindow(pattern.window, baseline.window)) {
    throw coded(
      "different-windows",
      new RangeError(
        `Cannot ${action}: the points and the baseline have different windows. Give them one ` +
          "with crop",
      ),
    );
  }
  const exposure = cellCounts(baseline, cells);
  const shared = countShared(pattern, baseline);
  const holdsAll = shared === pattern.x.length;
  const others = baseline.x.length - (holdsAll ? shared : 0);
  if (others < 2) {
    throw coded(
      "few-points",
      new RangeError(
        `Cannot ${action}: the baseline has ${counted(others, "point")} besides those that are ` +
          "tested, so there is nothing to compare with. Give control points, or all points at risk",
      ),
    );
  }
  if (holdsAll) return { kind: "all points", exposure };
  return {
    kind: "controls",
    exposure: exposure.map((controls, cell) => controls + counts[cell]),
    doubt: shared > 0.9 * pattern.x.length && warning(
      "shared-points",
      `${formatNumber(shared, 15)} of the ${counted(pattern.x.length, "point")} are also in the ` +
        "baseline, but not all, so it was taken for separate controls. If it is the population " +
        "that they came from, add the others to it",
    ),
  };
}

/** How many of the points can each be matched with a point of the baseline at the same place. */
function countShared(pattern: Pattern, baseline: Pattern): number {
  const waiting = new Map<number, number[]>();
  pattern.x.forEach((x, i) => waiting.getOrInsertComputed(x, () => []).push(pattern.y[i]));
  let shared = 0;
  for (let i = 0; i < baseline.x.length; i++) {
    const heights = waiting.get(baseline.x[i]);
    const match = heights?.indexOf(baseline.y[i]) ?? -1;
    if (match < 0) continue;
    heights!.splice(match, 1);
    shared++;
  }
  return shared;
}
