import { assemble, type Column, outsideIndices, type Pattern, select } from "../pattern/pattern.ts";
import { describeBox, height, width } from "../geometry/window.ts";
import { counted, formatNumber, listed, percent, shown } from "../value/format.ts";
import { warningFields, warningsOf } from "../value/warning.ts";
import { contentsOf } from "./contents.ts";
import { sourceName } from "./file.ts";
import { boxOf } from "./geo/place.ts";
import { placePoints } from "./geo/place_points.ts";
import { joinedTypes } from "./join_types.ts";
import { type LocatedRows, locatedRows } from "./located_rows.ts";
import type { ReadPatternOptions, Records, Source } from "./options.ts";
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

  const { points, window, placement } = await placePoints(
    rows,
    options,
    contents.holds === "shapes" ? contents.shapes.window : undefined,
  );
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
