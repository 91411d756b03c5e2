import type { Column } from "../pattern/pattern.ts";
import { shown } from "../value/format.ts";
import { contentsOf, wrongReader } from "./contents.ts";
import { reading } from "./file.ts";
import type { ReadPatternOptions } from "./options.ts";
import { bare, columnOf, firstNamed } from "./table/axes.ts";
import { readColumns } from "./table/columns.ts";

/** The type of each point, looked up in the table `typesFrom`; "" where that has none. */
export async function joinedTypes(
  own: readonly [string, Column][],
  { typesFrom, by, type }: ReadPatternOptions,
): Promise<{ values: string[]; column: string }> {
  const { header, columns } = await reading("types", typesFrom, async () => {
    const contents = await contentsOf(typesFrom!, {});
    if (contents.holds !== "a table") throw wrongReader(contents);
    const { header } = contents.table;
    return {
      header,
      columns: readColumns(contents.table, {
        coordinates: [],
        text: [...header.keys()],
        decimal: ".",
      }).columns as string[][],
    };
  });
  const names = own.map(([name]) => name);
  const keysOf = (column: Column) => Array.from(column as ArrayLike<unknown>, String);
  const [left, right] = by === undefined ? guessKeys(own, header, columns) : [
    columnOf(names, typeof by === "string" ? by : by[0], "by"),
    columnOf(header, typeof by === "string" ? by : by[1], "by"),
  ];
  const others = [...header.keys()].filter((column) => column !== right && header[column] !== "");
  const chosen = type !== undefined && type !== false
    ? columnOf(header, type, "type")
    : others.length === 1
    ? others[0]
    : firstNamed(header, ["type", "celltype", "cluster", "species", "class", "group"]);
  if (chosen < 0) {
    throw new RangeError(
      "it is not clear which column of the second table holds the types. Name it with the " +
        `option type, from ${header.map(shown).join(", ")}`,
    );
  }

  const typeOf = new Map<string, string>();
  columns[right].forEach((key, row) => {
    if (typeOf.getOrInsert(key, columns[chosen][row]) !== columns[chosen][row]) {
      throw new RangeError(
        `the second table gives ${shown(key)} two different types. Keep one row for each`,
      );
    }
  });
  const keys = keysOf(own[left][1]);
  if (!keys.some((key) => typeOf.has(key))) {
    throw new RangeError(
      `no value of ${shown(names[left])} occurs in the second table's ` +
        `${shown(header[right])}. Name the columns to join with the option by`,
    );
  }
  return { values: keys.map((key) => typeOf.get(key) ?? ""), column: header[chosen] };
}

/** The columns of the same name; or else a column named like an identifier in each table. */
function guessKeys(
  own: readonly [string, Column][],
  header: readonly string[],
  columns: readonly string[][],
): [number, number] {
  const isKey = (name: string) =>
    /(^|cell|object|tree|stem)(id|tag|barcode)$|^(cell|label|code)$/.test(bare(name));
  const pairs = own.flatMap(([name], left) =>
    header.map((other, right) => ({
      left,
      right,
      same: bare(name) === bare(other),
      keys: isKey(name) && isKey(other),
    }))
  );
  const unique = ({ right }: { right: number }) =>
    new Set(columns[right]).size === columns[right].length;
  for (
    const found of [
      pairs.filter((pair) => pair.same && pair.keys),
      pairs.filter((pair) => pair.same).filter(unique),
      pairs.filter((pair) => pair.keys),
    ]
  ) {
    if (found.length === 1) return [found[0].left, found[0].right];
  }
  throw new RangeError(
    'it is not clear which columns join the two tables. Name them with the option by, such as ["cell_id", "Barcode"]',
  );
}
