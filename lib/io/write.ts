import { aField, type Field } from "../field/field.ts";
import { aPattern, type Pattern } from "../pattern/pattern.ts";
import { aWindow, type Window } from "../geometry/window.ts";
import { check, type Rule } from "../value/check.ts";
import { shown } from "../value/format.ts";
import { type Value, viewOf } from "../value/kind.ts";

async function write(
  value: Value,
  path: string | URL,
  rule: Rule,
  endings: readonly string[],
): Promise<void> {
  const action = `write ${shown(String(path))}`;
  const ending = /\.\w+$/.exec(String(path))?.[0].toLowerCase() ?? "";
  check(action, "the first argument", value, rule);
  if (!endings.includes(ending)) {
    throw new TypeError(
      `Cannot ${action}: the ending of the name chooses the format. Use ${endings.join(" or ")}`,
    );
  }
  await (await import("./writer.ts")).writeAs(value, path, ending);
}

/**
 * Writes points as .csv (without their window), .geojson or .json. `readPattern` reads them back.
 *
 * @example
 * ```ts
 * import { loadLansing, writePattern } from "../../mod.ts";
 * await writePattern((await loadLansing()).trees, `${await Deno.makeTempDir()}/trees.geojson`);
 * ```
 */
export function writePattern(points: Pattern, path: string | URL): Promise<void> {
  return write(points, path, aPattern, [".csv", ".geojson", ".json"]);
}

/**
 * Writes a field as .asc, .csv or .json. Beside an ASCII grid goes a .asc.aux.xml file with its
 * name, units, classes and coordinate system, which GDAL and `readField` both read.
 *
 * @example
 * ```ts
 * import { loadClm, writeField } from "../../mod.ts";
 * await writeField((await loadClm()).landUse, `${await Deno.makeTempDir()}/land.asc`);
 * ```
 */
export function writeField(field: Field, path: string | URL): Promise<void> {
  return write(field, path, aField, [".asc", ".csv", ".json"]);
}

/**
 * Writes a window as .geojson, .csv or .json. `readWindow` reads it back.
 *
 * @example
 * ```ts
 * import { loadClm, writeWindow } from "../../mod.ts";
 * await writeWindow((await loadClm()).fires.window, `${await Deno.makeTempDir()}/region.geojson`);
 * ```
 */
export function writeWindow(window: Window, path: string | URL): Promise<void> {
  return write(window, path, aWindow, [".geojson", ".csv", ".json"]);
}

/**
 * Writes any value: whole, with what it was computed from, as .json; or its rows as .csv.
 *
 * @example
 * ```ts
 * import { covariateTest, loadBci, writeResult } from "../../mod.ts";
 * const { trees, gradient } = await loadBci();
 * await writeResult(covariateTest(trees, gradient), `${await Deno.makeTempDir()}/test.csv`);
 * ```
 */
export function writeResult(value: Value, path: string | URL): Promise<void> {
  return write(value, path, {
    expected: "a Stipple value",
    accepts: (given) => viewOf(given) !== undefined,
  }, [".json", ".csv"]);
}
