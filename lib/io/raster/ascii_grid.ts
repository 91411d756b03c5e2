import type { Field } from "../../field/field.ts";
import { type Grid, stepX, stepY } from "../../geometry/grid.ts";
import { tolerance } from "../../geometry/window.ts";
import { coded } from "../../value/error.ts";
import { counted, shown } from "../../value/format.ts";
import { checkLimit } from "../limits.ts";
import { parseNumber } from "../table/numbers.ts";
import { isNoData } from "./raster_file.ts";

const KEYS = /^(ncols|nrows|[xy]llcorner|[xy]llcenter|cellsize|dx|dy|nodata_value)$/;

/** An ESRI ASCII grid. Its rows run from the top, and may be wrapped over lines in any way. */
export function parseAsciiGrid(text: string): Grid & { values: Float64Array } {
  const words = /\S+/g;
  const next = () => words.exec(text)?.[0];
  const header = new Map<string, number>();
  const numberIn = (word: string | undefined, what: () => string) => {
    // Nothing here has a thousands separator, so a comma is a decimal mark.
    const value = word === undefined
      ? undefined
      : /^-?nan/i.test(word) || word === "*"
      ? NaN
      : parseNumber(word, word.includes(",") ? "," : ".");
    if (value === undefined) {
      throw coded(
        "damaged-file",
        new SyntaxError(`${what()} is ${shown(word)}, not a number. Export the grid again`),
      );
    }
    return value;
  };
  let word = next();
  for (
    let key;
    word && KEYS.test(key = word.toLowerCase().replace("centre", "center"));
    word = next()
  ) {
    if (header.has(key)) {
      throw coded(
        "damaged-file",
        new SyntaxError(`the header gives ${key} twice. Export the grid again`),
      );
    }
    header.set(key, numberIn(next(), () => key));
  }
  const required = (valid: (value: number) => boolean, ...keys: string[]) => {
    const value = keys.map((key) => header.get(key)).find((value) => value !== undefined);
    if (value !== undefined && valid(value)) return value;
    throw coded(
      "damaged-file",
      new SyntaxError(
        `the header ${value === undefined ? "lacks" : `gives ${value} for`} ` +
          `${keys.join(" or ")}. Export the grid again`,
      ),
    );
  };
  const [nx, ny] = ["ncols", "nrows"].map((key) =>
    required((n) => Number.isInteger(n) && n > 0, key)
  );
  checkLimit("cells in a raster", nx * ny);
  const miscounted = (found: string) =>
    coded(
      "damaged-file",
      new RangeError(
        `the header promises ${nx} × ${ny} cells, but the file holds ${found}. It may be cut short or mislabelled`,
      ),
    );
  if (nx * ny > text.length / 2) throw miscounted("far fewer values");
  const [x, y] = ([["x", nx], ["y", ny]] as const).map(([axis, cells]) => {
    const step = required((size) => size > 0, `d${axis}`, "cellsize");
    const low = required(Number.isFinite, `${axis}llcorner`, `${axis}llcenter`) -
      (header.has(`${axis}llcorner`) ? 0 : step / 2);
    return [low, low + cells * step] as const;
  });

  const values = new Float64Array(nx * ny);
  const noData = header.get("nodata_value");
  let count = 0;
  const where = () => `value ${count % nx + 1} of row ${Math.floor(count / nx) + 1}`;
  for (; word !== undefined && word !== "\x1a"; word = next(), count++) {
    if (count === values.length) throw miscounted("more values");
    const value = numberIn(word, where);
    values[(ny - 1 - Math.floor(count / nx)) * nx + count % nx] = isNoData(value, noData)
      ? NaN
      : value;
  }
  if (count < values.length) throw miscounted(counted(count, "value"));
  return { x, y, nx, ny, values };
}

export function toAsciiGrid(field: Field): string {
  const { nx, ny, values } = field;
  const [dx, dy] = [stepX(field), stepY(field)];
  let noData = -9999;
  while (values.includes(noData)) noData = 10 * noData - 9;
  // Far from the origin, rounding alone makes the sides of square cells differ. ArcGIS reads no others.
  const size = Math.abs(dx - dy) * ny <= tolerance(field)
    ? [`cellsize ${dx}`]
    : [`dx ${dx}`, `dy ${dy}`];
  const rows = Array.from(
    { length: ny },
    (_, j) =>
      values.slice((ny - 1 - j) * nx, (ny - j) * nx).map((value) =>
        Number.isNaN(value) ? noData : value
      ).join(" "),
  );
  return [
    `ncols ${nx}`,
    `nrows ${ny}`,
    `xllcorner ${field.x[0]}`,
    `yllcorner ${field.y[0]}`,
    ...size,
    `NODATA_value ${noData}`,
    ...rows,
    "",
  ].join("\n");
}
