// Finds the pairs of columns whose names say that they are coordinates.
import { wordsOf } from "./names.ts";
import { namesTile } from "./roles.ts";

/** The coordinate columns, and what their names say of them. */
export interface Axes {
  readonly x: number;
  readonly y: number;
  /** For boxes, the columns of their other sides. A point is the middle of its box. */
  readonly ends?: readonly [number, number];
  /** The column of a third coordinate. */
  readonly z?: number;
  readonly degrees: boolean;
  readonly unit?: string;
}

/** Columns that may be the coordinates. */
export interface Candidate extends Axes {
  /** The lower, the more likely they are the ones wanted. */
  readonly rank: number;
  /** The other words of their names. */
  readonly rest?: string;
}

const UNITS = new Map(Object.entries({
  um: "µm",
  mm: "mm",
  cm: "cm",
  m: "m",
  km: "km",
  ft: "ft",
  px: "px",
  pixels: "px",
}));
export const LONGITUDE = /^(decimal)?(longitude|long|lon|lng)$/;
export const LATITUDE = /^(decimal)?(latitude|lat)$/;

const WHOLE = /global|slide|stitched|mosaic|\b(abs|absolute|wsi|world)\b/;
/** Local coordinates start again in each field of view or quadrat. */
const LOCAL = /local|fov|quad|offset|tile|subplot/;
const NOT_A_PLACE =
  /\b(err|error|sd|std|var|size|dim|res|scale|vel|velocity|shift|diff|umap|tsne)\b/;
const PLACE = /cent(roid|er|re)|coord|pos|point|utm|location/;

const RANK = { whole: -4, plot: -2, plain: 0, place: 4, box: 6, other: 8, fused: 10, indices: 12 };

/** One way to name the axes: a pattern for the word of x, y and perhaps z. */
interface Naming {
  readonly words: readonly RegExp[];
  /** The rank, given the other words of the name; undefined if those do not suit. */
  readonly rank?: (rest: string) => number | undefined;
  /** Whether such names are those of a whole plot, beside an x and y within each quadrat. */
  readonly ofPlot?: boolean;
}

function lettered(form: string): RegExp[] {
  return ["x", "y", "z"].map((axis) => new RegExp(`^${form.replace("#", axis)}$`));
}

const NAMINGS: readonly Naming[] = [
  { words: lettered("#") },
  { words: lettered("g#"), ofPlot: true },
  { words: lettered("p#"), ofPlot: true },
  { words: lettered("#(coord|coordinate|pos|centroid)") },
  { words: lettered("(utm|centroid|point|center|pos|coord)#") },
  { words: [/^(easting|east|utme)$/, /^(northing|north|utmn)$/], ofPlot: true },
  { words: [/^e$/, /^n$/], rank: (rest) => rest === "utm" ? RANK.fused : undefined },
  { words: [LONGITUDE, LATITUDE] },
  // Bare rows and columns may be those of an orchard or an array, so they must be said to be pixels.
  {
    words: [/^col(umn)?$/, /^row$/],
    rank: (rest) => /pxl|pixel|image|centroid/.test(rest) ? RANK.indices : undefined,
  },
];

const FUSED = [
  /^([xyz])([a-z]{2,}|m|\d+)$/,
  /^([a-z]{3,}|to)([xyz])$/,
  /^(longitude|latitude|long|lon|lat)(\d|start|end)$/,
  /^(image)(col|row)$/,
];

/** The words of a name, with an axis that is fused to a word set apart: Xfield, globalx, XMin. */
function partedWords(name: string): { words: string[]; isFused: boolean } {
  const words = wordsOf(name);
  const named = (word: string) => NAMINGS.some((naming) => naming.words.some((w) => w.test(word)));
  if (words.some(named)) return { words, isFused: false };
  const parted = words.flatMap((word) =>
    FUSED.map((form) => form.exec(word)).find(Boolean)?.slice(1) ?? word
  );
  return { words: parted, isFused: true };
}

export function unitOf(name: string): string | undefined {
  const words = wordsOf(name);
  return words.length > 1 ? UNITS.get(words.at(-1)!) : undefined;
}

/** Words that do not tell one pair of columns from another. */
const FILLER = /^(n|s|e|w|north|south|east|west|deg|degrees|dd)$/;

/** The columns of one axis, by the rest of their names and their unit. */
function byRest(
  header: readonly string[],
  names: readonly string[][],
  axis: RegExp,
): Map<string, number[]> {
  const inDegrees = axis === LONGITUDE || axis === LATITUDE;
  const found = new Map<string, number[]>();
  names.forEach((words, column) => {
    if (!words.some((word) => axis.test(word))) return;
    const rest = words.filter((word) =>
      !axis.test(word) && !UNITS.has(word) && !(inDegrees && FILLER.test(word))
    );
    const key = `${rest.join(" ")}/${unitOf(header[column]) ?? ""}`;
    const same = found.getOrInsert(key, []);
    // Two columns of one name are enough to show a tie.
    if (same.length < 2) same.push(column);
  });
  return found;
}

function rankOf(rest: string, isFused: boolean): number | undefined {
  if (LOCAL.test(rest) || NOT_A_PLACE.test(rest)) return undefined;
  if (WHOLE.test(rest)) return RANK.whole;
  if (isFused) return RANK.fused;
  return /^(|decimal)$/.test(rest) ? RANK.plain : PLACE.test(rest) ? RANK.place : RANK.other;
}

/** Every pair of columns whose names differ only in the axis, the most likely first. */
export function candidates(header: readonly string[]): Candidate[] {
  const parted = header.map(partedWords);
  const names = parted.map(({ words }) => words);
  const pairs = NAMINGS.flatMap((naming) => {
    const [ofX, ofY, ofZ] = naming.words.map((axis) => byRest(header, names, axis));
    const degrees = naming.words[0] === LONGITUDE;
    return [...ofX].flatMap(([key, columns]) =>
      columns.flatMap((x) =>
        (ofY.get(key) ?? []).flatMap((y) => {
          const [rest, unit] = key.split("/");
          const rank = naming.rank ? naming.rank(rest) : rankOf(rest, parted[x].isFused);
          if (rank === undefined || x === y) return [];
          const ofPlot = (naming.ofPlot && rank === RANK.plain) || /^(plot|utm)$/.test(rest);
          const z = ofZ?.get(key)?.[0];
          return { x, y, z, degrees, unit: unit || undefined, rank, rest, ofPlot };
        })
      )
    );
  });
  const hasTiles = pairs.length > 1 && header.some(namesTile);
  // Planar coordinates need no projection, and a length says more than a pixel does.
  const ranked = pairs.map(({ ofPlot, ...pair }) => ({
    ...pair,
    rank: (ofPlot && hasTiles ? RANK.plot : pair.rank) + +pair.degrees + +(pair.unit === "px") / 2,
  }));
  return [...ranked, ...boxes(pairs), ...numbered(names)].sort((a, b) => a.rank - b.rank);
}

/** The boxes of HALO and others: a pair of minima, and a pair of maxima. */
function boxes(pairs: readonly (Axes & { rest: string })[]): Candidate[] {
  const planar = pairs.filter(({ degrees }) => !degrees);
  const named = new Map(planar.map((pair) => [pair.rest, pair]));
  return planar.flatMap(({ x, y, unit, rest }) => {
    const opposite = rest.replace(/\bmin(?=(imum)?\b)/, "max");
    const far = opposite !== rest && named.get(opposite);
    return far && far.unit === unit
      ? { x, y, ends: [far.x, far.y] as const, degrees: false, unit, rank: RANK.box }
      : [];
  });
}

/** scikit-image and napari number the axes of an array, whose last is x: centroid-0, centroid-1. */
function numbered(names: readonly string[][]): Candidate[] {
  const joined = names.map((words) => words.join(" "));
  return ["centroid", "axis", "centroid weighted", "weighted centroid"].flatMap((stem, order) => {
    const axes = [0, 1, 2].map((k) => joined.indexOf(`${stem} ${k}`));
    if (axes[0] < 0 || axes[1] < 0) return [];
    const [x, y, z] = axes.filter((column) => column >= 0).reverse();
    return { x, y, z, degrees: false, rank: RANK.indices + order };
  });
}
