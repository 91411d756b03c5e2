import { shown } from "../value/format.ts";
import { coded } from "../value/error.ts";

interface Arrays {
  readonly x: readonly number[];
  readonly y: readonly number[];
  readonly type?: readonly string[];
  readonly columns: Readonly<Record<string, readonly number[] | readonly string[]>>;
}

/** Arrays from records. A column becomes numbers if every entry that it has is one. */
export function fromRecords(records: readonly Readonly<Record<string, unknown>>[]): Arrays {
  const names = new Set(["x", "y"]);
  records.forEach((record, i) => {
    if (typeof record !== "object" || record === null || !("x" in record && "y" in record)) {
      throw coded(
        "bad-argument",
        new TypeError(
          `Cannot make a pattern: record ${i} is ${shown(record)} without the keys x and y. ` +
            "Rename them, or let readPattern find the columns",
        ),
      );
    }
    for (const name of Object.keys(record)) names.add(name);
  });
  const entries = (name: string) =>
    records.map((record) => Object.hasOwn(record, name) ? record[name] : undefined);
  const others = [...names].filter((name) => !["x", "y", "type"].includes(name));
  return {
    x: entries("x").map(asNumber) as number[],
    y: entries("y").map(asNumber) as number[],
    type: names.has("type") ? entries("type") as string[] : undefined,
    columns: Object.fromEntries(others.map((name) => {
      const numbers = entries(name).map((entry) => asNumber((entry ?? "") === "" ? NaN : entry));
      return [
        name,
        numbers.every((entry) => typeof entry === "number")
          ? numbers
          : entries(name).map((entry) => String(entry ?? "")),
      ];
    })),
  };
}

function asNumber(entry: unknown): unknown {
  return typeof entry === "string" && /^\s*[-+]?(\d+(\.\d*)?|\.\d+)(e[-+]?\d+)?\s*$/i.test(entry)
    ? Number(entry)
    : entry;
}
