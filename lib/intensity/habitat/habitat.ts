// Habitat fields on one grid, sorted into bins once, so that any number of species can be fitted.
import type { Field } from "../../field/field.ts";
import { type Cells, cellsOf, insideCells, pointCells } from "../../geometry/cells.ts";
import type { Points } from "../../geometry/points.ts";
import type { Window } from "../../geometry/window.ts";
import { extent, sum, take } from "../../numeric/summaries.ts";
import { coded } from "../../value/error.ts";
import type { Warning } from "../../value/warning.ts";
import { designOf, type Term } from "../design.ts";

/** One field, cut into bins. */
export interface Axis {
  /** Whether neighbouring bins are alike, whether the last also meets the first, or neither. */
  readonly order: "line" | "circle" | "classes";
  readonly size: number;
  /** The bin of each cell. */
  readonly bins: Int32Array;
}

/** One field, or two that are crossed. The first axis runs fastest. */
export interface Table {
  readonly axes: readonly Axis[];
  readonly size: number;
  readonly bins: Int32Array;
}

/** What the fits of all species share. Arrays list the cells that meet the window. */
export interface Habitat {
  readonly names: readonly string[];
  readonly cells: Cells;
  readonly inside: Int32Array;
  /** For each cell of the grid that meets the window, its row: its place in that list. */
  readonly rowOf: Int32Array;
  readonly area: Float64Array;
  /** A table for each field, and one for each two fields if they are few. */
  readonly singles: readonly Table[];
  readonly crossed: readonly Table[];
  readonly warnings: readonly Warning[];
}

const BINS = 256;
const CROSSED_BINS = 32;
const MOST_CROSSED_FIELDS = 5;
const MOST_CLASSES = 1000;

/** Fields with more than `mostCells` in the window's box are averaged down, with a warning. */
export function habitatOf(
  action: string,
  window: Window,
  fields: readonly Field[],
  mostCells: number,
): Habitat {
  const design = fields.length > 0 ? designOf(action, window, fields, { mostCells }) : undefined;
  const cells = design?.cells ?? cellsOf(window, { x: window.x, y: window.y, nx: 1, ny: 1 });
  const inside = insideCells(cells);
  const area = take(cells.area, inside);
  const axes = (design?.terms ?? []).map((term) => axisOf(action, term, area));
  const wide = axes.length > MOST_CROSSED_FIELDS ? [] : axes.flatMap(widened);
  return {
    names: fields.map(({ name }) => name!),
    cells,
    inside,
    rowOf: rowsOfCells(cells, inside),
    area,
    singles: axes.map((axis) => ({ axes: [axis], size: axis.size, bins: axis.bins })),
    crossed: wide.flatMap((second, k) => wide.slice(0, k).map((first) => cross(first, second))),
    warnings: design?.warnings ?? [],
  };
}

/** The row of the habitat in which each point lies. */
export function pointRows(
  { cells, rowOf }: Pick<Habitat, "cells" | "rowOf">,
  points: Points,
): Int32Array {
  return pointCells(points, cells).map((cell) => rowOf[cell]);
}

export function rowsOfCells(cells: Cells, inside: Int32Array): Int32Array {
  const rowOf = new Int32Array(cells.area.length);
  for (let row = 0; row < inside.length; row++) rowOf[inside[row]] = row;
  return rowOf;
}

function axisOf(action: string, { name, values, labels, period }: Term, area: Float64Array): Axis {
  const bins = new Int32Array(values.length);
  if (labels) {
    const codes = new Map([...new Set(values)].map((code, bin) => [code, bin]));
    if (codes.size > MOST_CLASSES) {
      throw coded(
        "too-large",
        new RangeError(
          `Cannot ${action}: ${name} has ${codes.size} classes, and a habitat takes up to ` +
            `${MOST_CLASSES}. Merge some with combineFields`,
        ),
      );
    }
    return { order: "classes", size: codes.size, bins: bins.map((_, i) => codes.get(values[i])!) };
  }
  const places = period
    ? values.map((value) => (value / period % 1 + 1) % 1)
    : evened(values, area);
  for (let i = 0; i < bins.length; i++) bins[i] = Math.min(BINS - 1, places[i] * BINS + 1e-6);
  return { order: period ? "circle" : "line", size: BINS, bins };
}

const RANK_STEPS = 4096;

/**
 * Places from 0 to 1, halfway between the values' share of the area and their share of the range.
 * Ranks alone would lump a long tail into one bin, and values alone would lump everything else.
 */
function evened(values: Float64Array, area: Float64Array): Float64Array {
  const [low, high] = extent(values);
  const perValue = (RANK_STEPS - 1) / (high - low || 1);
  const below = new Float64Array(RANK_STEPS + 1);
  for (let i = 0; i < values.length; i++) {
    below[1 + ((values[i] - low) * perValue + 1e-6 | 0)] += area[i];
  }
  const total = sum(below);
  for (let step = 1; step <= RANK_STEPS; step++) below[step] += below[step - 1];
  const places = new Float64Array(values.length);
  for (let i = 0; i < values.length; i++) {
    const at = (values[i] - low) * perValue + 1e-6;
    const step = at | 0;
    const rank = below[step] + (at - step) * (below[step + 1] - below[step]);
    places[i] = (rank / total + at / RANK_STEPS) / 2;
  }
  return places;
}

/** An axis in bins wide enough to be crossed with another. One of many classes is left out. */
function widened(axis: Axis): Axis[] {
  if (axis.order === "classes") return axis.size > CROSSED_BINS ? [] : [axis];
  const bins = axis.bins.map((bin) => bin * CROSSED_BINS / BINS);
  return [{ order: axis.order, size: CROSSED_BINS, bins }];
}

function cross(first: Axis, second: Axis): Table {
  return {
    axes: [first, second],
    size: first.size * second.size,
    bins: first.bins.map((bin, cell) => bin + first.size * second.bins[cell]),
  };
}
