// What the readers of formats that store whole columns, Parquet and AnnData, have in common.
import type { Column } from "../../pattern/pattern.ts";
import type { ReadPatternOptions } from "../options.ts";
import { candidates } from "./coordinate_names.ts";
import { findColumn } from "./names.ts";
import { namesImage, namesKey, namesSubject, namesTile, typeColumnOf } from "./roles.ts";
import { cellOf } from "./table.ts";

/** The names of the columns that must be decoded: all, unless the option `columns` says less. */
export function neededColumns(header: readonly string[], options: ReadPatternOptions): string[] {
  const { columns, x, y, type, by = [], where } = options;
  if (!columns || typeof where === "function" || [x, y, type].some(Number.isInteger)) {
    return [...header];
  }
  const named = [columns, x, y, type, by, Object.keys(where ?? {})].flat(2)
    .filter((name) => typeof name === "string");
  const positions = named.map((name) => findColumn(header, name));
  const needed = new Set([
    ...positions,
    ...candidates(header).flatMap(({ x, y, ends = [] }) => [x, y, ...ends]),
    typeColumnOf(header),
  ]);
  const roles = [namesImage, namesTile, namesSubject, ...options.typesFrom ? [namesKey] : []];
  // A name that is not there is an error later on, whose message should offer all the names.
  const isMistaken = columns.some((name) => findColumn(header, name) < 0);
  return header.filter((name, i) => isMistaken || needed.has(i) || roles.some((has) => has(name)));
}

/** Stored values as numbers if each is a number that a double holds exactly, and else as text. */
export function columnFrom(chunks: readonly ArrayLike<unknown>[], count: number): Column {
  const numbers = new Float64Array(count);
  let at = 0;
  for (const chunk of chunks) {
    if (!copiedAsNumbers(chunk, numbers, at)) return textFrom(chunks, count);
    at += chunk.length;
  }
  return numbers;
}

function copiedAsNumbers(chunk: ArrayLike<unknown>, numbers: Float64Array, at: number): boolean {
  if (ArrayBuffer.isView(chunk) && typeof chunk[0] === "number") {
    numbers.set(chunk as ArrayLike<number>, at);
    return true;
  }
  for (let i = 0; i < chunk.length; i++) {
    const value = chunk[i] ?? NaN;
    if (typeof value !== "number" && typeof value !== "bigint") return false;
    numbers[at + i] = Number(value);
    if (typeof value === "bigint" && !Number.isSafeInteger(numbers[at + i])) return false;
  }
  return true;
}

function textFrom(chunks: readonly ArrayLike<unknown>[], count: number): string[] {
  const texts = new Array<string>(count);
  let at = 0;
  for (const chunk of chunks) {
    for (let i = 0; i < chunk.length; i++) texts[at++] = String(cellOf(chunk[i]));
  }
  return texts;
}
