// Degrees as people write them: 79.84W, N 40°26′46″, 79:50:24, 79d50.4m.
import type { Column } from "../../pattern/pattern.ts";
import { wordsOf } from "./names.ts";
import { type Cell, isNumber } from "./numbers.ts";

/** An angle in degrees, negative to the west and south. */
export interface Angle {
  readonly degrees: number;
  /** The axis that its letter belongs to, if it has one. */
  readonly axis?: "x" | "y";
}

const PART = String.raw`(\d+(?:[.,]\d+)?)`;
const DEGREES = String.raw`(?:\s*(?:Â?[°º˚]|deg|[d:]))?`;
const MINUTES = String.raw`(?:\s*['′’´m:])?`;
const SECONDS = String.raw`(?:\s*(?:''|′′|’’|´´|["″”]|(?<=m\s*[\d.,]+)s))?`;
const NEXT = String.raw`\s*(?<![\d.,])`;
const ANGLE = new RegExp(
  String.raw`^([NSEWnsew])?\s*([-+−])?\s*${PART}${DEGREES}` +
    String.raw`(?:${NEXT}${PART}${MINUTES}(?:${NEXT}${PART}${SECONDS})?)?\s*([NSEWnsew])?$`,
);

/**
 * The angle in a field, or undefined if it holds none. Bare numbers, such as "79 50 24", could be
 * anything, so they count only where the column is known to hold degrees.
 */
export function parseAngle(field: string, inDegrees: boolean): Angle | undefined {
  const text = field.trim();
  const match = text.length <= 60 && ANGLE.exec(text);
  if (!match) return undefined;
  const [, before, sign, degrees, minutes, seconds, after] = match;
  const letter = (before ?? after)?.toUpperCase();
  const isMarked = letter !== undefined || /[°º˚d]/.test(text);
  if ((before && after) || !(isMarked || (inDegrees && minutes))) return undefined;
  const parts = [degrees, minutes, seconds].filter((part) => part !== undefined)
    .map((part) => Number(part.replace(",", ".")));
  const size = parts.reduce((total, part, k) => total + part / 60 ** k, 0);
  const axis = letter === undefined ? undefined : "EW".includes(letter) ? "x" : "y";
  const isNegative = sign === "-" || sign === "−";
  const isSound = parts.slice(0, -1).every(Number.isInteger) &&
    parts.slice(1).every((part) => part <= 60) && size <= (axis === "y" ? 90 : 360) &&
    !(isNegative && (letter === "N" || letter === "E"));
  if (!isSound) return undefined;
  return { degrees: isNegative || letter === "S" || letter === "W" ? -size : size, axis };
}

/** Whether a cell could be a coordinate: a number, or an angle. */
export function isCoordinate(cell: Cell | undefined): boolean {
  return isNumber(cell) || (typeof cell === "string" && parseAngle(cell, true) !== undefined);
}

/** A column of only E and W and another of only N and S, as GPS receivers write them. */
export function hemisphereColumns(columns: readonly Column[]): (readonly string[])[] | undefined {
  const texts = columns.filter(Array.isArray) as string[][];
  const [x, y] = [/^(e|w|east|west)$/i, /^(n|s|north|south)$/i].map((sides) =>
    texts.find((labels) => labels.every((label) => sides.test(label)))
  );
  return x && y && [x, y];
}

/** Degrees with the sign that their letters give them, or a name such as "Longitude (W)". */
export function signed(
  values: Float64Array,
  name: string,
  letters: readonly string[] | undefined,
): Float64Array {
  const sides = wordsOf(name).filter((word) => /^([nsew]|north|south|east|west)$/.test(word));
  const sideAt = (i: number) => letters?.[i] ?? sides[0];
  return (letters || sides.length === 1) && values.every((value) => value >= 0)
    ? values.map((value, i) => /^[sw]/i.test(sideAt(i)) ? -value : value)
    : values;
}
