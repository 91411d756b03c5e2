// Finds the coordinate columns among the names of a header.
import { suggest } from "../../value/check.ts";
import { listed, shown } from "../../value/format.ts";

/** The coordinate columns, and what their names say of them. */
export interface Axes {
  readonly x: number;
  readonly y: number;
  readonly degrees: boolean;
  readonly unit?: string;
}

/** "CenterX_global_px" is center, x, global, px. A micro sign, however garbled, makes um. */
function wordsOf(name: string): string[] {
  return name.replace(/\P{ASCII}+m\b|\?+m\b|microns?/giu, " um").replace(/([a-z])([A-Z])/g, "$1 $2")
    .toLowerCase().split(/[^a-z0-9]+/).filter(Boolean);
}

/** A name without its case, spaces and punctuation. */
export function bare(name: string): string {
  return wordsOf(name).join("");
}

const UNITS: Record<string, string> = {
  um: "µm",
  mm: "mm",
  cm: "cm",
  m: "m",
  km: "km",
  ft: "ft",
  px: "px",
  pixels: "px",
};
const LONGITUDE = /^(decimal)?(longitude|long|lon|lng)$/;
const LATITUDE = /^(decimal)?(latitude|lat)$/;
/** Words that name the two axes. Degrees come last, since planar coordinates need no projection. */
const AXIS_WORDS: [RegExp, RegExp][] = [
  ...["#", "g#", "p#", "#(coord|coordinate|pos|centroid)", "(utm|centroid|point|center|pos|coord)#"]
    .map((form) =>
      ["x", "y"].map((axis) => new RegExp(`^${form.replace("#", axis)}$`)) as [RegExp, RegExp]
    ),
  [/^(easting|east|utme)$/, /^(northing|north|utmn)$/],
  [LONGITUDE, LATITUDE],
];

function unitOf(name: string): string | undefined {
  const words = wordsOf(name);
  const last = words.at(-1)!;
  return words.length > 1 && Object.hasOwn(UNITS, last) ? UNITS[last] : undefined;
}

/** Every pair of columns whose names differ only in the axis, each with a rank: the lower the better. */
function candidates(header: readonly string[]): (Axes & { rank: number })[] {
  const words = header.map(wordsOf);
  return AXIS_WORDS.flatMap(([xWord, yWord]) => {
    const degrees = xWord === LONGITUDE;
    const others = (pattern: RegExp) =>
      words.map((all) => {
        const at = all.findIndex((word) => pattern.test(word));
        return at < 0
          ? undefined
          : all.toSpliced(at, 1).filter((word) => !Object.hasOwn(UNITS, word)).join(" ");
      });
    const ofY = others(yWord);
    return others(xWord).flatMap((rest, x) => {
      // Local coordinates start again in each field of view or quadrat.
      if (rest === undefined || /local|fov|quad|offset/.test(rest)) return [];
      const partners = [...ofY.keys()].filter((y) =>
        ofY[y] === rest && y !== x && unitOf(header[y]) === unitOf(header[x])
      );
      const rank = (/^(|decimal)$/.test(rest)
        ? 0
        : /global/.test(rest)
        ? 2
        : /cent(roid|er|re)|coord|pos|point|utm/.test(rest)
        ? 4
        : 6) + +degrees;
      return partners.map((y) => ({ x, y, degrees, unit: unitOf(header[x]), rank }));
    });
  }).sort((a, b) => a.rank - b.rank);
}

/** The column with this position or name, in any case or spelling; −1 if there is none. */
export function findColumn(header: readonly string[], wanted: string | number): number {
  if (typeof wanted === "number") return wanted < header.length ? wanted : -1;
  return header.includes(wanted) || bare(wanted) === ""
    ? header.indexOf(wanted)
    : header.findIndex((name) => bare(name) === bare(wanted));
}

/** The same, or an error that names the option. */
export function columnOf(
  header: readonly string[],
  wanted: string | number,
  option: string,
): number {
  const column = findColumn(header, wanted);
  if (column >= 0) return column;
  throw new RangeError(
    `there is no column ${shown(wanted)} for the option ${option}. ` +
      `${suggest(String(wanted), header)}`,
  );
}

/** The first of the columns that has one of these names, in the order of the names; or −1. */
export function firstNamed(header: readonly string[], names: readonly string[]): number {
  return names.map((name) => findColumn(header, name)).find((column) => column >= 0) ?? -1;
}

type Wanted = { readonly x?: string | number; readonly y?: string | number };

/** Whether a row could be the header: whether it names coordinate columns. */
export function namesAxes(row: readonly string[], { x, y }: Wanted): boolean {
  const named = [x, y].filter((name) => typeof name === "string");
  return named.length > 0
    ? named.every((name) => findColumn(row, name) >= 0)
    : row.length <= 20_000 && candidates(row).length > 0;
}

export function axesOf(header: readonly string[], wanted: Wanted): Axes {
  const [x, y] = (["x", "y"] as const).map((axis) =>
    wanted[axis] === undefined ? undefined : columnOf(header, wanted[axis], axis)
  );
  if (x !== undefined && y !== undefined) {
    const has = (column: number, pattern: RegExp) =>
      wordsOf(header[column]).some((word) => pattern.test(word));
    if (x === y || (has(x, LATITUDE) && has(y, LONGITUDE))) {
      throw new RangeError(
        `the option x names ${shown(header[x])} and y names ${shown(header[y])}. x runs ` +
          "east, as longitude does, and y north",
      );
    }
    return { x, y, degrees: has(x, LONGITUDE) && has(y, LATITUDE), unit: unitOf(header[x]) };
  }
  const found = candidates(header).filter((axes) =>
    (x ?? axes.x) === axes.x && (y ?? axes.y) === axes.y
  );
  const best = found.filter(({ rank }) => rank === found[0].rank);
  if (best.length === 1) return best[0];
  throw new RangeError(
    best.length === 0
      ? "no two columns are named like coordinates. Name them with the options x and y, from " +
        `${listed(header.map(shown), 20)}`
      : "several pairs of columns could be the coordinates: " +
        `${listed(best.map(({ x, y }) => `${header[x]} and ${header[y]}`))}. Name one pair ` +
        "with the options x and y",
  );
}
