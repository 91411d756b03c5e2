// The times of events: a column of numbers or dates, and the period in which they were looked for.
import { extent } from "../../numeric/summaries.ts";
import { either, finite, oneOf, pairOf, type Rule, text } from "../../value/check.ts";
import { coded } from "../../value/error.ts";
import { counted, formatNumber, listed, shown } from "../../value/format.ts";
import type { Column, Pattern } from "../pattern.ts";
import { columnNamed } from "../strata.ts";
import { dateOf, type DateOrder, dayOf, orderOf } from "./dates.ts";

/** Where the times of events are found. */
export interface TimeOptions {
  /** The column of times: numbers in any unit, or dates, which count in days. */
  readonly time: string;
  /** The order of dates such as 03/04/2020. Default: the only one that makes dates of them all. */
  readonly dateOrder?: DateOrder;
  /** The first and the last time at which events were recorded. Default: those of the events. */
  readonly period?: readonly [number | string, number | string];
}

export const timeRules: Record<keyof TimeOptions, Rule> = {
  time: text,
  dateOrder: oneOf("DMY", "MDY", "YMD"),
  period: pairOf(either(finite, text)),
};

/** The time that events were recorded over. */
export interface Period {
  /** Its start. Dates count in days from 1 January 1970. */
  readonly start: number;
  /** Its length. A period of whole days includes all of its last day. */
  readonly duration: number;
  /** What all times are multiples of, such as one day, or 0 if they are not rounded. */
  readonly step: number;
  /** Whether the times were dates. */
  readonly dates: boolean;
}

export interface Times extends Period {
  /** The time of each event. */
  readonly t: Float64Array;
}

export function timesOf(action: string, points: Pattern, options: TimeOptions): Times {
  const column = columnNamed(action, points, options.time);
  const dates = !(column instanceof Float64Array) ||
    column.every((value) => Number.isNaN(value) || isDateNumber(value));
  const texts = dates ? Array.from(column as ArrayLike<unknown>, String) : [];
  const distinct = [...new Set(texts)];
  const order = options.dateOrder ?? orderOf(action, distinct);
  const days = new Map(distinct.map((text) => [text, dayOf(text, order)]));
  const t = dates ? Float64Array.from(texts, (text) => days.get(text)!) : column as Float64Array;
  checkReadable(action, points, options.time, column, t);
  const [first, last] = extent(t);
  if (first === last) {
    throw coded(
      "one-time",
      new RangeError(
        `Cannot ${action}: all the events have the same ${options.time}. Check that column, or use kFunction`,
      ),
    );
  }
  const step = commonStep(t, first, last);
  // Unrounded times stop short of either end of their period by one gap, on average.
  const margin = step > 0 ? 0 : (last - first) / (t.length - 1);
  const [start, end] =
    options.period?.map((end) =>
      typeof end === "number" && !(dates && isDateNumber(end)) ? end : dayOf(String(end), order)
    ) ??
      [first - margin, last + margin];
  if (!(start <= first && last <= end)) {
    throw coded(
      "outside-period",
      new RangeError(
        `Cannot ${action}: the period ${
          shown(options.period)
        } does not hold the events, which run from ` +
          `${describeTime(first, dates)} to ${
            describeTime(last, dates)
          }. Correct it, or take a subset`,
      ),
    );
  }
  return { t, start, duration: end - start + step, step, dates };
}

/** A number such as 20070831, whose differences would mean nothing. */
function isDateNumber(value: number): boolean {
  return value >= 1800_00_00 && value < 2200_00_00 && Number.isFinite(dayOf(String(value), "YMD"));
}

function checkReadable(
  action: string,
  { reading }: Pattern,
  name: string,
  column: Column,
  t: Float64Array,
): void {
  if (t.every(Number.isFinite)) return;
  const bad = [...t.keys()].filter((i) => !Number.isFinite(t[i]));
  // The runs of lines that the points came from each start with an index and its line.
  const lineOf = (i: number) => {
    const [first, line] = reading!.lineRuns!.findLast(([first]) => first <= i)!;
    return line + i - first;
  };
  const places = reading?.lineRuns
    ? `in lines ${listed(bad.map(lineOf), 20)}`
    : `at the indices ${listed(bad, 20)}`;
  throw coded(
    "unreadable-times",
    new RangeError(
      `Cannot ${action}: ${name} is missing or unreadable for ${
        counted(bad.length, "event")
      }, ${places}` +
        `${typeof column[bad[0]] === "string" ? `, first ${shown(column[bad[0]])}` : ""}. ` +
        "Write them as 2007-08-31, check dateOrder, or leave them out with subset",
    ),
  );
}

/** The greatest common divisor of the times' differences, by Euclid's steps, or 0 if it is negligible. */
function commonStep(t: Float64Array, first: number, last: number): number {
  const range = last - first;
  const slack = 1e-9 * range + 64 * Number.EPSILON * Math.max(-first, last);
  let step = range;
  for (let i = 0; i < t.length; i++) {
    for (let rest = t[i] - first; rest > slack;) {
      const remainder = Math.abs(rest - step * Math.round(rest / step));
      if (remainder <= slack) break;
      if (remainder < 1e-5 * range) return 0;
      [rest, step] = [step, remainder];
    }
    step = range / Math.round(range / step);
  }
  return step;
}

export function describeTime(time: number, dates: boolean): string {
  return dates ? dateOf(time) : formatNumber(time, 6);
}

/** "from 2004-01-01 to 2007-12-31". */
export function describePeriod({ start, duration, step, dates }: Period): string {
  return `from ${describeTime(start, dates)} to ${describeTime(start + duration - step, dates)}`;
}

/** "7 days", or the bare number if the unit is not known. */
export function describeLag(lag: number, { dates }: Period): string {
  return formatNumber(lag, 3) + (dates ? lag === 1 ? " day" : " days" : "");
}
