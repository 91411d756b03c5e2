// The readers' front doors. Each checks its options, and only then loads the code that reads.
import { type Field, meaningRules } from "../field/field.ts";
import type { Pattern } from "../pattern/pattern.ts";
import type { Window } from "../geometry/window.ts";
import {
  checkOptions,
  count,
  either,
  finite,
  flag,
  listOf,
  numberRule,
  oneOf,
  record,
  type Rule,
  text,
} from "../value/check.ts";
import type { Value } from "../value/kind.ts";
import { mapFieldRules, mapRules } from "./geo/options.ts";
import type {
  ReadFieldOptions,
  ReadPatternOptions,
  ReadShapeOptions,
  Records,
  Source,
} from "./options.ts";

const column = either(
  text,
  numberRule("a position from 0", (value) => Number.isInteger(value) && value >= 0),
);
const aSource = either(text, record);
const commonRules: Record<string, Rule> = {
  x: column,
  y: column,
  separator: {
    expected: 'one character, such as ";" or "\\t"',
    accepts: (value) => typeof value === "string" && /^[^"\r\n]$/.test(value),
  },
  decimal: oneOf(".", ","),
  encoding: text,
  header: either(count, oneOf(false)),
  sheet: text,
  ...mapRules,
};

async function reading<T>(what: string, source: unknown, read: () => Promise<T>): Promise<T> {
  return await (await import("./file.ts")).reading(what, source, read);
}

/**
 * Reads points from delimited text, an Excel workbook, GeoJSON, a shapefile or records. It finds
 * the layout and the columns by itself, and the printed pattern says what it chose. Degrees are
 * projected to metres.
 *
 * @example
 * ```ts
 * import { readPattern, rectangle } from "../../mod.ts";
 * const census = "sp;gx;gy\noak;1,5;2\nash;7;8,25\n"; // or a path, a URL or bytes
 * await readPattern(census, { window: rectangle({ x: [0, 10], y: [0, 10] }) });
 * ```
 */
export async function readPattern(
  source: Source | Records,
  options: ReadPatternOptions = {},
): Promise<Pattern> {
  checkOptions("read points", options, {
    ...commonRules,
    window: aSource,
    type: either(column, oneOf(false)),
    typesFrom: aSource,
    by: either(text, listOf(text)),
    outside: oneOf("refuse", "drop"),
  });
  return await reading(
    "points",
    source,
    async () => (await import("./pattern_reader.ts")).patternFrom(source, options),
  );
}

/**
 * Reads a covariate from an ESRI ASCII grid, a GeoTIFF, or a table of x, y and a value. Scattered
 * samples are interpolated.
 *
 * @example
 * ```ts
 * import { readField } from "../../mod.ts";
 * await readField("x,y,pH\n0,0,5.1\n1,0,5.4\n0,1,6.0\n1,1,6.2\n"); // or a path, a URL or bytes
 * ```
 */
export async function readField(
  source: Source | Records,
  options: ReadFieldOptions = {},
): Promise<Field> {
  checkOptions("read a field", options, {
    ...commonRules,
    ...meaningRules,
    value: column,
    ...mapFieldRules,
    categorical: flag,
    noData: finite,
    interpolate: oneOf("kriging", "inverseDistance"),
    resolution: count,
  });
  return await reading(
    "a field",
    source,
    async () => (await import("./field_reader.ts")).fieldFrom(source, options),
  );
}

/**
 * Reads a window from GeoJSON, WKT, a shapefile or a table of vertices. Several polygons are united.
 *
 * @example
 * ```ts
 * import { readWindow } from "../../mod.ts";
 * await readWindow("POLYGON ((0 0, 10 0, 10 5, 5 5, 5 10, 0 10, 0 0))"); // or a path, a URL or bytes
 * ```
 */
export async function readWindow(
  source: Source | Records,
  options: ReadShapeOptions = {},
): Promise<Window> {
  checkOptions("read a window", options, { ...commonRules, id: column });
  return await reading(
    "a window",
    source,
    async () => (await import("./shape_reader.ts")).windowFrom(source, options),
  );
}

/**
 * Reads roads, rivers or other lines for `distanceField`, from the formats that `readWindow` reads.
 * Pass `like`, so that they land in the coordinate system of the points.
 *
 * @example
 * ```ts
 * import { readLines } from "../../mod.ts";
 * await readLines("LINESTRING (0 0, 4 3, 10 3)"); // [[[0, 0], [4, 3], [10, 3]]]
 * ```
 */
export async function readLines(
  source: Source | Records,
  options: ReadShapeOptions = {},
): Promise<number[][][]> {
  checkOptions("read lines", options, { ...commonRules, id: column });
  return await reading(
    "lines",
    source,
    async () => (await import("./shape_reader.ts")).linesFrom(source, options),
  );
}

/**
 * Reads any value that a writer stored as .json. It prints, plots and feeds later stages as before.
 *
 * @example
 * ```ts
 * import { loadLansing, type Pattern, readResult, writeResult } from "../../mod.ts";
 * const path = `${await Deno.makeTempDir()}/trees.json`;
 * await writeResult((await loadLansing()).trees, path);
 * const trees = await readResult<Pattern>(path);
 * ```
 */
export async function readResult<T extends Value = Value>(source: Source): Promise<T> {
  return await reading("a result", source, async () => {
    const { contentsOf, wrongReader } = await import("./contents.ts");
    const contents = await contentsOf(source, {});
    if (contents.holds !== "a stored value") throw wrongReader(contents);
    return contents.value as T;
  });
}
