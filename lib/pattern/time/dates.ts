// Dates as people write them. They become days since 1 January 1970, whatever the machine's time zone.
import { coded } from "../../value/error.ts";
import { shown } from "../../value/format.ts";

/** The order of the day, the month and the year in dates that are all numbers. */
export type DateOrder = "DMY" | "MDY" | "YMD";

const MONTHS =
  "january february march april may june july august september october november december".split(
    " ",
  );
const DAY_MS = 86_400_000;
const CLOCK =
  /(?:T|,?\s+)(\d{1,2}):(\d\d)(?::(\d\d(?:[.,]\d+)?))?\s*([ap]m)?\s*(?:Z|UTC|GMT|([+-])(\d\d):?(\d\d)?)?$/i;
const WEEKDAY = /^(mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,?\s+/i;

/** The three parts of a date, as they were written, and the time of day in days. */
function partsOf(text: string): { parts: string[]; clock: number } {
  const [found = "", hours = "0", minutes = "0", seconds = "0", half, sign, ...zone] =
    CLOCK.exec(text.trim()) ?? [];
  const hour = half ? Number(hours) % 12 + (/p/i.test(half) ? 12 : 0) : Number(hours);
  const offset = sign ? Number(`${sign}1`) * (60 * Number(zone[0]) + Number(zone[1] ?? 0)) : 0;
  const valid = Number(hours) <= (half ? 12 : 24) && Number(minutes) < 60;
  const date = text.trim().slice(0, text.trim().length - found.length).replace(WEEKDAY, "");
  const parts = /^(\d{4})(\d\d)(\d\d)$/.exec(date)?.slice(1) ??
    date.replace(/(?<=\d)(st|nd|rd|th)\b/gi, "").split(
      /[\s,./-]+|(?<=\d)(?=[a-z])|(?<=[a-z])(?=\d)/i,
    );
  const clock = (60 * hour + Number(minutes) - offset + Number(seconds.replace(",", ".")) / 60) /
    1440;
  return { parts, clock: valid ? clock : NaN };
}

function monthNamed(part: string): number {
  return part.length < 3 ? 0 : MONTHS.findIndex((name) => name.startsWith(part.toLowerCase())) + 1;
}

/** A date in days, or NaN if the text is none. A year of four digits or a month's name overrules the order. */
export function dayOf(text: string, order: DateOrder): number {
  const { parts, clock } = partsOf(text);
  if (parts.length !== 3) return NaN;
  const named = parts.findIndex(monthNamed);
  const own = /^\d{4}$/.test(parts[0])
    ? "YMD"
    : named === 0
    ? "MDY"
    : named === 1 && order !== "YMD"
    ? "DMY"
    : order;
  const [day, month, year] = ["D", "M", "Y"].map((letter) => parts[own.indexOf(letter)]);
  if (!/^\d\d?$/.test(day) || !/^(\d\d){1,2}$/.test(year)) return NaN;
  // As in POSIX, the years 69 to 99 are of the last century.
  const fullYear = Number(year) + (year.length > 2 ? 0 : Number(year) < 69 ? 2000 : 1900);
  const monthIndex = (monthNamed(month) || Number(month)) - 1;
  const date = new Date(Date.UTC(fullYear, monthIndex, Number(day)));
  const exists = date.getUTCFullYear() === fullYear && date.getUTCMonth() === monthIndex;
  return exists ? date.getTime() / DAY_MS + clock : NaN;
}

/** The order in which most of the texts are dates. It is an error if two orders do equally well and disagree. */
export function orderOf(action: string, texts: readonly string[]): DateOrder {
  const [dayFirst, monthFirst] = (["DMY", "MDY"] as const).map((order) =>
    texts.map((text) => dayOf(text, order))
  );
  const [a, b] = [dayFirst, monthFirst].map((days) => days.filter(Number.isFinite).length);
  const differing = dayFirst.findIndex((day, k) => !Object.is(day, monthFirst[k]));
  if (a !== b || differing < 0) return a >= b ? "DMY" : "MDY";
  throw coded(
    "ambiguous-dates",
    new RangeError(
      `Cannot ${action}: in dates such as ${
        shown(texts[differing])
      }, either the day or the month ` +
        'could be first. Set the option dateOrder to "DMY" or "MDY"',
    ),
  );
}

/** "2007-08-31". */
export function dateOf(day: number): string {
  return new Date(Math.floor(day) * DAY_MS).toISOString().slice(0, 10);
}
