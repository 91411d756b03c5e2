// The choices that a test or a screen beyond a habitat makes for its user, and its doubts about them.
import { supportedDistance } from "../../geometry/shape.ts";
import type { Window } from "../../geometry/window.ts";
import { covariateList, type Covariates } from "../../intensity/design.ts";
import { type Habitat, habitatOf } from "../../intensity/habitat/habitat.ts";
import type { Pattern } from "../../pattern/pattern.ts";
import { coded } from "../../value/error.ts";
import { counted, formatNumber, listed, withUnit } from "../../value/format.ts";
import { checkMemory } from "../../value/memory.ts";
import { type Warning, warning, warningsOf } from "../../value/warning.ts";
import { type Layout, layoutOf } from "./layout.ts";
import { fitSpecies, type Species } from "./species.ts";

/** Species that are fitted and ready to be paired. */
export interface Plan {
  readonly layout: Layout;
  /** The rarest comes first, so that a pair's result does not depend on which was named first. */
  readonly species: readonly Species[];
  /** The place of each among the patterns that were given. */
  readonly places: readonly number[];
  readonly warnings: readonly Warning[];
}

const MOST_CELLS = 1024 * 1024;
/** Every species keeps a number for each cell, so many species get a coarser grid. */
const MOST_NUMBERS = 4e7;
const MOST_DISTANCES = 200;

export function planPairs(
  action: string,
  named: readonly (readonly [name: string, points: Pattern])[],
  covariates: Covariates,
  r: Float64Array,
): Plan {
  const patterns = named.map(([, points]) => points);
  const { window } = patterns[0];
  checkDistances(action, window, r);
  const mostCells = Math.min(MOST_CELLS, Math.floor(MOST_NUMBERS / named.length));
  const habitat = habitatOf(action, window, covariateList(action, covariates), mostCells);
  const layout = layoutOf(action, window, habitat, r, mostCells);
  checkMemory(
    action,
    8 * layout.area.length * (2 * r.length + named.length),
    () => "Use fewer distances, or coarsenField on the habitat",
  );
  const places = [...patterns.keys()].sort((i, j) => compareSpecies(patterns[i], patterns[j]));
  return {
    layout,
    species: places.map((place) => fitSpecies(layout, patterns[place])),
    places,
    warnings: warningsOf(habitat.warnings, layout.warnings, tooRare(named, habitat)),
  };
}

/** By count, and then by the first coordinate that differs, counting from the left. */
function compareSpecies(a: Pattern, b: Pattern): number {
  if (a.x.length !== b.x.length) return a.x.length - b.x.length;
  for (const axis of ["x", "y"] as const) {
    const [first, second] = [a, b].map((points) => points[axis].toSorted());
    const place = first.findIndex((value, i) => value !== second[i]);
    if (place >= 0) return first[place] - second[place];
  }
  return 0;
}

function checkDistances(action: string, window: Window, r: Float64Array): void {
  if (r.length > MOST_DISTANCES) {
    throw coded(
      "too-large",
      new RangeError(
        `Cannot ${action}: ${r.length} distances are beyond the limit of ${MOST_DISTANCES}. Use fewer`,
      ),
    );
  }
  if (r[0] < 1e-9 * Math.sqrt(window.area)) {
    throw coded(
      "bad-argument",
      new RangeError(
        `Cannot ${action}: no pairs can be counted within r = ${
          formatNumber(r[0])
        } in a window of ` +
          `area ${formatNumber(window.area)}. Start r above 0, in the window's unit`,
      ),
    );
  }
}

const FEW_POINTS = 20;
const POINTS_PER_FIELD = 10;
const POINTS_PER_CLASS = 3;

function tooRare(
  named: readonly (readonly [string, Pattern])[],
  { singles, names }: Habitat,
): Warning | false {
  const needed = singles.reduce(
    (total, { axes: [{ order, size }] }) =>
      total + (order === "classes" ? POINTS_PER_CLASS * size : POINTS_PER_FIELD),
    0,
  );
  const fewest = Math.max(FEW_POINTS, needed);
  const rare = named.filter(([, { x }]) => x.length < fewest);
  return names.length > 0 && rare.length > 0 && warning(
    "few-points",
    `a fit on ${counted(names.length, "habitat field")} needs about ${fewest} points, which ` +
      `${
        listed(rare.map(([name, { x }]) => `${name} (${x.length})`))
      } lacks. The fit then follows ` +
      "single points, and hides real interactions. Use fewer fields, or poolRare",
  );
}

/** The longest default distance is at least this share of the root of the area, and at most the next. */
const REACH = { usual: 1 / 16, sparse: 1 / 11.3 };
const WANTED_PAIRS = 60;
const FEWEST_PAIRS = 4;
const MOST_NEIGHBOURS = 100;

/**
 * Distances that span a factor of 8 in so many equal ratios. They end at half a tile, or sooner if
 * points are dense or the window is narrow, and start where the commonest species have a few pairs.
 */
export function defaultDistances(patterns: readonly Pattern[], steps: number): Float64Array {
  const { window } = patterns[0];
  const counts = patterns.map(({ x }) => x.length).sort((a, b) => b - a);
  const holding = (count: number, among: number) =>
    Math.sqrt(count * window.area / (Math.PI * among));
  const side = Math.sqrt(window.area);
  const isSparse = holding(WANTED_PAIRS, counts[0] * counts[1]) > REACH.usual * side;
  const longest = Math.min(
    side * (isSparse ? REACH.sparse : REACH.usual),
    holding(MOST_NEIGHBOURS, counts.reduce((a, b) => a + b)),
    supportedDistance(window),
  );
  const shortest = Math.min(longest, holding(FEWEST_PAIRS, counts[0] * counts[1]));
  return new Float64Array(steps + 1).map((_, k) => longest * 8 ** (k / steps - 1))
    .filter((distance) => distance >= shortest);
}

/** "12.5 m", to three digits. */
export function shownDistance(distance: number, unit: string | undefined): string {
  return withUnit(Number(distance.toPrecision(3)), unit);
}

/** "within 48 m", or "at 7 distances from 6 to 48 m". */
export function describeDistances(r: Float64Array, unit: string | undefined): string {
  const last = shownDistance(r.at(-1)!, unit);
  return r.length === 1
    ? `within ${last}`
    : `at ${r.length} distances from ${formatNumber(r[0], 3)} to ${last}`;
}
