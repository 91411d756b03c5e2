// Looks up the type of each point in a second table.
import type { Column } from "../pattern/pattern.ts";
import { coded } from "../value/error.ts";
import { listed, shown } from "../value/format.ts";
import { contentsOf, wrongReader } from "./contents.ts";
import { reading } from "./file.ts";
import type { ReadPatternOptions } from "./options.ts";
import { labelsOf, readColumns } from "./table/columns.ts";
import { bare, columnOf, findColumn, firstNamed } from "./table/names.ts";
import { parseNumber } from "./table/numbers.ts";
import { namesImage, namesKey, namesTile, typeColumnOf } from "./table/roles.ts";

interface Side {
  readonly header: readonly string[];
  readonly columns: readonly Column[];
}

/** The columns on which two tables are joined: for each, its position in the first and the second. */
type Join = readonly (readonly [number, number])[];

/** The type of each point, looked up in the table `typesFrom`; "" where that has none. */
export async function joinedTypes(
  own: readonly (readonly [string, Column])[],
  { typesFrom, by, type }: ReadPatternOptions,
): Promise<{ values: string[]; column: string }> {
  const left = { header: own.map(([name]) => name), columns: own.map(([, column]) => column) };
  const right: Side = await reading("types", typesFrom, async () => {
    const contents = await contentsOf(typesFrom!, {});
    if (contents.holds !== "a table") throw wrongReader(contents);
    const { header } = contents.table;
    const plan = { coordinates: [], text: [...header.keys()], decimal: "." } as const;
    return { header, columns: readColumns(contents.table, plan).columns };
  });
  const joins = by === undefined ? [guessedJoin(left, right)] : givenJoins(by, left, right);
  for (const join of joins) {
    const [wanted, keys] = keysOf(join, left, right);
    const known = new Set(keys);
    if (!wanted.some((key) => known.has(key))) continue;
    const chosen = typeColumn(right.header, join, type);
    const types = right.columns[chosen] as string[];
    const typeOf = new Map<string, string>();
    keys.forEach((key, row) => {
      if (typeOf.getOrInsert(key, types[row]) === types[row]) return;
      throw coded(
        "ambiguous-file",
        new RangeError(
          `the second table gives ${shown(key.replaceAll("\0", ", "))} two different types. Keep ` +
            'one row for each, or join on several columns, such as by: ["fov", "cell_ID"]',
        ),
      );
    });
    return { values: wanted.map((key) => typeOf.get(key) ?? ""), column: right.header[chosen] };
  }
  const [ours, theirs] = [left, right].map(({ header }, side) =>
    joins[0].map((pair) => shown(header[pair[side]])).join(" and ")
  );
  throw coded(
    "not-found",
    new RangeError(
      `no value of ${ours} occurs in the second table's ${theirs}. Name the columns to join ` +
        "with the option by",
    ),
  );
}

/** The key of each row of both tables. Where the first has numbers, 7, 7.0 and 007 are one. */
function keysOf(join: Join, left: Side, right: Side): (readonly string[])[] {
  const asNumber = (text: string) => String(parseNumber(text, ".") ?? text).replace(/^NaN$/, "");
  const parts = join.map(([ours, theirs]) => {
    const texts = right.columns[theirs] as string[];
    const areNumbers = left.columns[ours] instanceof Float64Array;
    return [labelsOf(left.columns[ours]), areNumbers ? texts.map(asNumber) : texts];
  });
  return [0, 1].map((side) =>
    parts.map((part) => part[side]).reduce((keys, next) => keys.map((k, i) => `${k}\0${next[i]}`))
  );
}

/** What the option `by` may mean, the more likely first. Two names may be one key, or one in each. */
function givenJoins(by: NonNullable<ReadPatternOptions["by"]>, left: Side, right: Side): Join[] {
  const join = (ours: readonly string[], theirs: readonly string[]): Join => {
    if (ours.length !== theirs.length) {
      throw coded(
        "bad-argument",
        new RangeError("the two lists of the option by differ in length. Name as many in each"),
      );
    }
    return ours.map((name, k) => [
      columnOf(left.header, name, "by"),
      columnOf(right.header, theirs[k], "by"),
    ]);
  };
  if (typeof by === "string") return [join([by], [by])];
  if (typeof by[0] !== "string") return [join(by[0], by[1] as string[])];
  const names = by as string[];
  if (names.length !== 2) return [join(names, names)];
  const inBoth = names.every((name) => [left, right].every((t) => findColumn(t.header, name) >= 0));
  return [...inBoth ? [join(names, names)] : [], join([names[0]], [names[1]])];
}

/** The columns of the same name, or else those named like identifiers; and the image they lie in. */
function guessedJoin(left: Side, right: Side): Join {
  const plain = right.header.map(bare);
  const same = left.header.map((name, ours) => [ours, plain.indexOf(bare(name))] as const)
    .filter(([, theirs]) => theirs >= 0);
  // Cells are often numbered afresh in each image or field of view.
  const scopes = same.filter(([ours]) => [namesTile, namesImage].some((n) => n(left.header[ours])));
  const keysIn = ({ header }: Side) => [...header.keys()].filter((i) => namesKey(header[i]));
  const isUnique = ([, theirs]: readonly [number, number]) =>
    new Set<unknown>(right.columns[theirs]).size === right.columns[theirs].length;
  const found = [
    same.filter(([ours]) => namesKey(left.header[ours])),
    same.filter(isUnique),
    keysIn(left).flatMap((ours) => keysIn(right).map((theirs) => [ours, theirs] as const)),
  ].find(({ length }) => length === 1);
  if (found) return [...new Set([...scopes, ...found])];
  throw coded(
    "ambiguous-file",
    new RangeError(
      'it is not clear which columns join the two tables. Name them with the option by, such as ["cell_id", "Barcode"]',
    ),
  );
}

function typeColumn(
  header: readonly string[],
  join: Join,
  type: ReadPatternOptions["type"],
): number {
  if (type !== undefined && type !== false) return columnOf(header, type, "type");
  const others = [...header.keys()].filter((column) =>
    header[column] !== "" && !join.some(([, theirs]) => theirs === column)
  );
  const guesses = others.length === 1 ? others : [
    firstNamed(header, ["type", "celltype", "cluster", "species", "class", "group"]),
    typeColumnOf(header),
  ];
  const chosen = guesses.find((column) => column >= 0);
  if (chosen !== undefined) return chosen;
  throw coded(
    "ambiguous-file",
    new RangeError(
      "it is not clear which column of the second table holds the types. Name it with the " +
        `option type, from ${listed(header.map(shown), 20)}`,
    ),
  );
}
