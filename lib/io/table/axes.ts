// Chooses the coordinate columns of a table: by the options, or by their names and values.
import { coded } from "../../value/error.ts";
import { listed, shown } from "../../value/format.ts";
import type { TableOptions } from "../options.ts";
import { isCoordinate } from "./angles.ts";
import {
  type Axes,
  type Candidate,
  candidates,
  LATITUDE,
  LONGITUDE,
  unitOf,
} from "./coordinate_names.ts";
import { columnOf, wordsOf } from "./names.ts";
import { type Cell, isMissing, parseNumber } from "./numbers.ts";
import { firstRows, type Table } from "./table.ts";

export { columnOf, firstNamed } from "./names.ts";

type Rows = readonly (readonly Cell[])[];

/** The coordinate columns. Without a header they are the first two numeric ones of at most `most`. */
export function tableAxes(table: Table, options: TableOptions, most: number): Axes {
  const { header } = table;
  const [x, y] = (["x", "y"] as const).map((axis) =>
    options[axis] === undefined ? undefined : columnOf(header, options[axis], axis)
  );
  if (x !== undefined && y !== undefined) return givenAxes(header, x, y);
  const isFree = x === undefined && y === undefined;
  if (isFree && table.axes) return table.axes;
  const rows = firstRows(table);
  if (isFree && table.choices.header === false) return unnamedAxes(header, rows, most);
  const found = candidates(header).filter((axes) =>
    (x ?? axes.x) === axes.x && (y ?? axes.y) === axes.y
  );
  return bestOf(found, header, rows);
}

function givenAxes(header: readonly string[], x: number, y: number): Axes {
  const has = (column: number, pattern: RegExp) =>
    wordsOf(header[column]).some((word) => pattern.test(word));
  if (x === y || (has(x, LATITUDE) && has(y, LONGITUDE))) {
    throw coded(
      "conflicting-options",
      new RangeError(
        `the option x names ${shown(header[x])} and y names ${shown(header[y])}. x runs ` +
          "east, as longitude does, and y north",
      ),
    );
  }
  const z = candidates(header).find((axes) => axes.x === x && axes.y === y)?.z;
  return { x, y, z, degrees: has(x, LONGITUDE) && has(y, LATITUDE), unit: unitOf(header[x]) };
}

/** One row is not enough to go by, since a blank in it would hide a column. */
function unnamedAxes(header: readonly string[], rows: Rows, most: number): Axes {
  const numeric = [...header.keys()].filter((column) => {
    const cells = rows.map((row) => row[column] ?? "").filter((cell) => !isMissing(cell));
    return cells.filter(isCoordinate).length > cells.length / 2;
  });
  if (numeric.length >= 2 && numeric.length <= most) {
    const isLatitudeFirst = /[NS]/.test(String(rows[0][numeric[0]]));
    const [x, y] = isLatitudeFirst ? [numeric[1], numeric[0]] : numeric;
    return { x, y, degrees: false };
  }
  throw coded(
    "ambiguous-file",
    new RangeError(
      `it has no header, and ${numeric.length} columns of numbers. Give the positions of the coordinates, such as { x: 0, y: 1 }`,
    ),
  );
}

function bestOf(found: readonly Candidate[], header: readonly string[], rows: Rows): Axes {
  if (found.length === 0) {
    throw coded(
      "not-found",
      new RangeError(
        "no two columns are named like coordinates. Name them with the options x and y, from " +
          `${listed(header.map(shown), 20)}`,
      ),
    );
  }
  // The name of a whole slide or plot wins, unless the pair only says where each tile lies.
  const places = ({ x, y }: Axes) => new Set(rows.map((row) => `${row[x]} ${row[y]}`)).size;
  const plain = found.find(({ rank }) => rank >= 0);
  const fit = found.filter((axes) => axes.rank >= 0 || !plain || 2 * places(axes) > places(plain));
  const best = fit.filter(({ rank }) => rank === fit[0].rank);
  if (best.every((axes) => axes === best[0] || agree(axes, best[0], rows))) return best[0];
  throw coded(
    "ambiguous-file",
    new RangeError(
      "several pairs of columns could be the coordinates: " +
        `${listed(best.map(({ x, y }) => `${header[x]} and ${header[y]}`))}. Name one pair ` +
        "with the options x and y",
    ),
  );
}

/** Whether two pairs of columns hold the same coordinates under two names. */
function agree(a: Axes, b: Axes, rows: Rows): boolean {
  const same = (one: Cell = "", other: Cell = "") => {
    const [u, v] = [one, other].map((cell) => parseNumber(cell, ".") ?? NaN);
    return one === other || Math.abs(u - v) <= 1e-6 * Math.abs(u);
  };
  return !a.ends && !b.ends &&
    rows.every((row) => same(row[a.x], row[b.x]) && same(row[a.y], row[b.y]));
}
