import { suggest } from "../../value/check.ts";
import { coded } from "../../value/error.ts";
import { shown } from "../../value/format.ts";
import type { MapOptions } from "./options.ts";

/** The test of a record that the option `where` stands for. `names` are the attributes that exist. */
export function matcher(
  where: NonNullable<MapOptions["where"]>,
  names: readonly string[],
): (record: Readonly<Record<string, unknown>>) => boolean {
  if (typeof where === "function") return (record) => Boolean(where(record));
  const conditions = Object.entries(where).map(([name, wanted]) => {
    if (!names.includes(name)) {
      throw coded(
        "not-found",
        new RangeError(
          `it has no attribute ${shown(name)} for the option where. ${suggest(name, names)}`,
        ),
      );
    }
    // One file holds a code as the number 3, and another as the text "3".
    return { name, values: new Set([wanted].flat().map(String)) };
  });
  return (record) => conditions.every(({ name, values }) => values.has(String(record[name] ?? "")));
}
