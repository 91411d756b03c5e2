import type { Field } from "../field/field.ts";
import type { Window } from "../geometry/window.ts";
import type { Pattern } from "../pattern/pattern.ts";
import type { Value } from "../value/kind.ts";
import { toRows } from "../value/to_rows.ts";
import { toGeoJson, writeAsciiGrid } from "./geo/map_writer.ts";
import { toJson } from "./json.ts";
import { toCsv } from "./table/csv.ts";
import { writeFile } from "./write_file.ts";

export async function writeAs(value: Value, path: string | URL, ending: string): Promise<void> {
  if (ending === ".json") return await writeFile(path, toJson(value));
  if (ending === ".csv") {
    return await writeFile(path, toCsv(toRows(value), value.kind === "pattern" ? ["x", "y"] : []));
  }
  if (ending === ".geojson") return await writeFile(path, toGeoJson(value as Pattern | Window));
  await writeAsciiGrid(value as Field, path);
}
