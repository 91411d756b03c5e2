import { callable, check, either, record, suggest, text } from "../../value/check.ts";
import { coded } from "../../value/error.ts";
import { shown } from "../../value/format.ts";
import {
  aPattern,
  makePattern,
  type Pattern,
  type PointRecord,
  recordOf,
  typeNames,
} from "../pattern.ts";
import { typesOf } from "./split_by_type.ts";
import { checkTypes } from "./subset.ts";

/**
 * The same points with other types: those in a column, those that a function gives, or the old
 * ones renamed by a record. Types that get one name are pooled.
 *
 * @example
 * ```ts
 * import { loadClm, loadLansing, relabel } from "../../../mod.ts";
 * const { fires } = await loadClm();
 * relabel(fires, "cause");
 * relabel(fires, (fire) => Number(fire.burnt_area) > 1 ? "large" : "small");
 * relabel((await loadLansing()).trees, { redoak: "oak", whiteoak: "oak", blackoak: "oak" });
 * ```
 */
export function relabel(
  points: Pattern,
  by:
    | string
    | Readonly<Record<string, string>>
    | ((point: PointRecord, index: number) => string | number),
): Pattern {
  const action = "relabel the points";
  check(action, "the first argument", points, aPattern);
  check(action, "the second argument", by, either(text, record, callable));
  let types: ArrayLike<string | number>;
  if (typeof by === "function") types = Array.from(points.x, (_, i) => by(recordOf(points, i), i));
  else if (typeof by === "string") {
    const { columns = {} } = points;
    if (!Object.hasOwn(columns, by)) {
      throw coded(
        "not-found",
        new RangeError(
          `Cannot ${action}: there is no column ${shown(by)}. ${suggest(by, Object.keys(columns))}`,
        ),
      );
    }
    types = columns[by];
  } else {
    const old = typesOf(action, points);
    checkTypes(action, Object.keys(by), new Set(old));
    types = old.map((name) => Object.hasOwn(by, name) ? by[name] : name);
  }
  return makePattern({ ...points, type: typeNames(action, types) });
}
