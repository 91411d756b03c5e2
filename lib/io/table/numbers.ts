/** The decimal mark. */
export type Decimal = "." | ",";

/** A cell of a table. Workbooks and records know which of theirs are numbers; text does not. */
export type Cell = string | number;

const NO_VALUE = /^(|\.|\?|—|–|na|n\/a|n\.a\.|#n\/a|<na>|nan|null|\\n)$/i;
/** These stand for a missing number, but each is also the name of somebody's class. */
const NO_NUMBER = /^(-|none|nd|missing)$/i;

/** Whether a cell, where a number is expected, says that there is none. */
export function isMissing(cell: Cell): boolean {
  if (typeof cell === "number") return Number.isNaN(cell);
  const text = cell.trim();
  return NO_VALUE.test(text) || NO_NUMBER.test(text);
}

/** Whether a cell, where the name of a class is expected, says that there is none. */
export function isMissingLabel(text: string): boolean {
  // "Na" is sodium, and "Nan" a name.
  return NO_VALUE.test(text.trim()) && !/^Nan?$/.test(text);
}

const PLAIN = {
  ".": /^[-+]?(\d+(\.\d*)?|\.\d+)(e[-+]?\d+)?$/i,
  ",": /^[-+]?(\d+(,\d*)?|,\d+)(e[-+]?\d+)?$/i,
};
const GROUPED = {
  ".": /^[-+]?[1-9]\d{0,2}([,'’ \u00a0\u202f])\d{3}(\1\d{3})*(\.\d*)?$/,
  ",": /^[-+]?[1-9]\d{0,2}([.'’ \u00a0\u202f])\d{3}(\1\d{3})*(,\d*)?$/,
};

/** No double takes more characters than this, even with all its digits written out. */
const LONGEST_NUMBER = 1100;

/** The finite number in a field; NaN if the field is missing; undefined if it is something else. */
export function parseNumber(field: Cell, decimal: Decimal): number | undefined {
  if (typeof field === "number") return Math.abs(field) === Infinity ? undefined : field;
  const quick = shortNumber(field, decimal === "." ? 46 : 44);
  if (quick === quick) return quick;
  const text = field.trim().replace(/^−/, "-");
  if (isMissing(text)) return NaN;
  if (text.length > LONGEST_NUMBER) return undefined;
  const bare = PLAIN[decimal].test(text)
    ? text
    : GROUPED[decimal].test(text)
    ? text.replace(decimal === "." ? /[^-\d.]/g : /[^-\d,]/g, "")
    : undefined;
  const value = Number(bare?.replace(",", "."));
  return Number.isFinite(value) ? value : undefined;
}

const POWERS_OF_TEN = Float64Array.from({ length: 16 }, (_, power) => Number(`1e${power}`));

/** Up to 15 digits are exact as a whole number, and so is a power of ten: one division rounds right. */
function shortNumber(field: string, mark: number): number {
  const negative = field.charCodeAt(0) === 45;
  let whole = 0;
  let digits = 0;
  let before = -1;
  for (let i = +negative; i < field.length; i++) {
    const code = field.charCodeAt(i);
    if (code >= 48 && code <= 57 && ++digits <= 15) whole = whole * 10 + (code - 48);
    else if (code === mark && before < 0) before = digits;
    else return NaN;
  }
  return digits === 0
    ? NaN
    : (negative ? -whole : whole) / POWERS_OF_TEN[before < 0 ? 0 : digits - before];
}

/** Whether a field is a number with either decimal mark. */
export function isNumber(field: Cell | undefined): boolean {
  return field !== undefined &&
    (Number.isFinite(parseNumber(field, ".")) || Number.isFinite(parseNumber(field, ",")));
}

/** What a field tells of the decimal mark: "either" for such as 1,234, and nothing for 12 or text. */
export function decimalOf(field: Cell): Decimal | "either" | undefined {
  if (typeof field === "number" || !/[.,]/.test(field)) return undefined;
  const [point, comma] = [parseNumber(field, "."), parseNumber(field, ",")].map(Number.isFinite);
  return point && comma ? "either" : point ? "." : comma ? "," : undefined;
}
