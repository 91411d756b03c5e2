import { boundingBox, convexHull } from "../geometry/guess_window.ts";
import { assemble, type Column, outsideIndices, type Pattern, select } from "../pattern/pattern.ts";
import type { Points } from "../geometry/points.ts";
import { polygon } from "../geometry/polygon.ts";
import { pullInside } from "../geometry/contains.ts";
import {
  aWindow,
  describeBox,
  height,
  makeWindow,
  width,
  type Window,
} from "../geometry/window.ts";
import { counted, formatNumber, listed, percent, shown } from "../value/format.ts";
import { warningFields, warningsOf } from "../value/warning.ts";
import { type Contents, contentsOf } from "./contents.ts";
import { sourceName } from "./file.ts";
import { boxOf, place, type Placement } from "./geo/place.ts";
import { joinedTypes } from "./join_types.ts";
import { type LocatedRows, locatedRows } from "./located_rows.ts";
import type { ReadPatternOptions, Records, Source } from "./options.ts";
import { readWindow } from "./read.ts";
import { columnOf, findColumn, firstNamed } from "./table/axes.ts";

/** Names of a column of types, from the most trusted down. */
const TYPE_NAMES = [
  "type",
  "sp",
  "species",
  "spcode",
  "mnemonic",
  "classification",
  "celltype",
  "phenotype",
  "cluster",
  "class",
  "marks",
];

export async function patternFrom(
  source: Source | Records,
  options: ReadPatternOptions,
): Promise<Pattern> {
  const contents = await contentsOf(source, options);
  if (contents.holds === "a stored value" && contents.value.kind === "pattern") {
    return contents.value as Pattern;
  }
  const typeColumn = (header: readonly string[]) =>
    options.type === false || options.typesFrom
      ? -1
      : options.type === undefined
      ? firstNamed(header, TYPE_NAMES)
      : columnOf(header, options.type, "type");
  // R's "marks" are types only if they are text.
  const rows = locatedRows(
    contents,
    options,
    (header) =>
      [typeColumn(header)].filter((i) =>
        options.type !== undefined || i !== findColumn(header, "marks")
      ),
    2,
  );
  const { header } = rows.table;
  if (rows.x.length === 0) {
    throw new RangeError(
      `it has no rows with coordinates${
        rows.skipped.length > 0 ? `, and ${formatNumber(rows.skipped.length)} without` : ""
      }`,
    );
  }

  const named = rows.columns.flatMap((column, i): [string, Column][] =>
    column
      ? [[
        header[i] === "" || header.indexOf(header[i]) < i
          ? `${header[i] || "column"} ${i}`
          : header[i],
        column,
      ]]
      : []
  );
  const own = rows.columns[typeColumn(header)];
  const types = options.typesFrom
    ? await joinedTypes(named, options)
    : Array.isArray(own)
    ? { values: own as string[], column: header[typeColumn(header)] }
    : undefined;
  const untyped = types?.values.reduce((count, name) => count + +(name === ""), 0) ?? 0;

  const { points, window, placement } = await located(contents, rows, options);
  const all = assemble({
    ...points,
    window,
    type: untyped > 0 ? types!.values.map((name) => name || "unknown") : types?.values,
    columns: Object.fromEntries(
      named.filter(([name, column]) => name !== "type" || column !== own),
    ),
    warnings: warningsOf(
      contents.holds === "shapes" && contents.shapes.warnings,
      rows.warning,
      placement.warnings,
      untyped > 0 &&
        `${counted(untyped, "point has", "points have")} no type, and got the type "unknown"`,
      types && doubtOnSpelling(types.values),
    ),
  });
  const reading = {
    file: sourceName(source),
    format: contents.format,
    ...rows.table.choices,
    ...rows.choices,
    type: types?.column,
    projectedFrom: placement.move?.from,
    skipped: rows.skipped,
  };
  return assemble({
    ...withinWindow(all, rows, options),
    reading: JSON.parse(JSON.stringify(reading)),
  });
}

/** Types that differ only in case, spacing, a last full stop or their Unicode form are often one. */
function doubtOnSpelling(types: readonly string[]): string | false {
  const plain = (name: string) =>
    name.normalize("NFKC").toLowerCase().replace(/[\s_]+/g, " ").trim().replace(/\.$/, "");
  const alike = [...Map.groupBy(new Set(types), plain).values()].filter(({ length }) => length > 1);
  return alike.length > 0 &&
    `some types are spelt nearly alike, and were kept apart: ${
      listed(alike.map((names) => names.slice(0, 3).map((name) => shown(name)).join(" and ")))
    }. If they are the same, merge them with relabel`;
}

/** The points and their window, in one coordinate system. */
async function located(
  contents: Contents,
  rows: LocatedRows,
  options: ReadPatternOptions,
): Promise<{ points: Points; window: Window; placement: Placement }> {
  const { window: given = "box" } = options;
  const ready = aWindow.accepts(given) ? given as Window : undefined;
  const placement = await place(rows, rows.claim, { ...options, like: ready ?? options.like });
  let points = placement.move?.forward(rows) ?? { x: rows.x, y: rows.y };
  const guess = (make: typeof boundingBox) =>
    makeWindow({ ...make(points), ...placement.coordinates });
  const stored = contents.holds === "shapes" && options.window === undefined && !placement.move &&
    contents.shapes.window;

  let window: Window;
  if (ready) window = makeWindow({ ...placement.coordinates, ...ready });
  else if (stored) window = polygon(stored, placement.coordinates);
  else if (given === "box" || given === "hull") {
    window = guess(given === "box" ? boundingBox : convexHull);
  } else if (!placement.coordinates.crs) {
    // The window's file may know the coordinate system that the points' file does not.
    const box = guess(boundingBox);
    const alone = options.crs === "planar" ? undefined : await readWindow(given as Source);
    return await located(contents, rows, {
      ...options,
      window: alone?.crs && !startsLikePlot(box)
        ? alone
        : await readWindow(given as Source, { like: box }),
    });
  } else window = await readWindow(given as Source, { like: guess(boundingBox) });

  const units = [window.unit, placement.coordinates.unit];
  if (units[0] && units[1] && units[0] !== units[1]) {
    throw new RangeError(
      `the points are measured in ${units[1]}, but the window in ${units[0]}. Convert the ` +
        "window with rescale",
    );
  }
  // A straight edge in degrees is a curve on the map, which the window follows to within this much.
  if (placement.move) points = pullInside(points, window, 0.05 + 1e-6 * width(window));
  return { points, window, placement };
}

function startsLikePlot(box: Window): boolean {
  return Math.abs(box.x[0]) < width(box) && Math.abs(box.y[0]) < height(box);
}

function withinWindow(
  all: Pattern,
  { lines, table }: LocatedRows,
  options: ReadPatternOptions,
): Pattern {
  const { window } = all;
  const outside = outsideIndices(all, window);
  const box = boxOf(all);
  const n = all.x.length;
  if (outside.length === 0) {
    const share = width(box) * height(box) / (width(window) * height(window));
    const note = n >= 30 && share < 0.3 &&
      `the points span only ${percent(share)} of the window's box. If the outline is in ` +
        "another unit, such as pixels, convert it with rescale";
    return { ...all, ...warningFields(all, note) };
  }
  const where = `${formatNumber(outside.length, 15)} of ${counted(n, "point")} ` +
    `${outside.length === 1 ? "lies" : "lie"} outside the window`;
  if (options.outside !== "drop" || outside.length === n) {
    throw new RangeError(
      `${where}, first (${all.x[outside[0]]}, ${all.y[outside[0]]}) in ${table.place} ` +
        `${lines[outside[0]]}. The points span ${describeBox(box)} and the window ` +
        `${describeBox(window)}. ` +
        'If their units differ, convert the window with rescale; to leave those points out, set outside: "drop"',
    );
  }
  const dropped = new Set(outside);
  const note = `${where}, left out: ${table.place}s ${listed(outside.map((i) => lines[i]), 20)}`;
  return select(
    { ...all, ...warningFields(all, note) },
    [...all.x.keys()].filter((i) => !dropped.has(i)),
  );
}
