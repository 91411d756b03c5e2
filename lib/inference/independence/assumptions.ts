// The tests of independence take each type to have a constant intensity in an evenly filled window,
// and points to take no room. These checks notice where the data say otherwise.
import { containment } from "../../geometry/contains.ts";
import { cellCentres, gridAcross } from "../../geometry/grid.ts";
import { height, width } from "../../geometry/window.ts";
import { ascending, deviation, mean, sum, take } from "../../numeric/summaries.ts";
import { findNeighbours, indexPairs, neighbourBuffer } from "../../pattern/pairs.ts";
import { makePattern, type Pattern } from "../../pattern/pattern.ts";
import { ringChances } from "../../statistic/ohser/rings.ts";
import { binPairs } from "../../statistic/pairs/bin_pairs.ts";
import { accumulate } from "../../statistic/pairs/bins.ts";
import { noEdge } from "../../statistic/pairs/weighted_pairs.ts";
import { weightingOf } from "../../statistic/pairs/weighting.ts";
import { withUnit } from "../../value/format.ts";
import { type Warning, warning } from "../../value/warning.ts";
import { namesOf } from "./names.ts";

/** The pairs within each distance: of two patterns, or of one with itself. */
function pairsWithin(patterns: readonly Pattern[], r: Float64Array): Float64Array {
  if (patterns.length === 1 && patterns[0].x.length < 2) return new Float64Array(r.length);
  return accumulate(binPairs(weightingOf("count pairs", patterns, {}), r, noEdge));
}

const PLACES = 1024;
/** Fewer points cannot show the outline of what they fill. */
const FEWEST_POINTS = 200;
/** A void is a disc that should hold this many points, and is at least this share of the window across. */
const VOID = { points: 8, width: 0.08 };
/** The empty share that counts: if the rest of the window is evenly filled, and in any case. */
const MOST_EMPTY = { besideEven: 0.07, any: 0.25 };
/** The rest is even if its intensity's variance is below this share of its squared mean. */
const MOST_VARIATION = 0.35;

/** Whether all the types leave the same large parts of the window empty, as cells do on a slide. */
export function unevenFilling(patterns: readonly Pattern[]): Warning | false {
  const { window } = patterns[0];
  const count = sum(patterns.map(({ x }) => x.length));
  if (count < FEWEST_POINTS) return false;
  const radius = Math.max(VOID.width / 2, Math.sqrt(VOID.points / (Math.PI * count)));
  const { counts, present } = probe(patterns, radius * Math.sqrt(window.area));
  const filled = counts.filter((found) => found > 0);
  const empty = 1 - filled.length / counts.length;
  // Independent types that each cluster leave voids too, where the voids of all happen to meet.
  const byChance = present.reduce((product, places) => product * (1 - places / counts.length), 1);
  const error = Math.sqrt(byChance * (1 - byChance) * Math.PI) * radius;
  // So do types that share their clusters, but then the rest of the window is far from even.
  const variation = (deviation(filled) ** 2 - mean(filled)) / mean(filled) ** 2;
  const most = variation < MOST_VARIATION ? MOST_EMPTY.besideEven : MOST_EMPTY.any;
  return empty - byChance > Math.max(most, 2.5 * error) && warning(
    "uneven-window",
    `about ${
      Math.round(100 * empty)
    }% of the window is empty of every type, so that types seem to ` +
      "keep together. For cells in a tissue use colocation, which needs no window. Otherwise " +
      "shrink the window, or give interactionTest the habitat",
  );
}

/** The points in a disc about each place of a lattice in the window, and how many discs hold each type. */
function probe(
  patterns: readonly Pattern[],
  radius: number,
): { counts: number[]; present: Int32Array } {
  const { window } = patterns[0];
  const across = Math.max(width(window), height(window)) * Math.sqrt(PLACES / window.area);
  const centres = cellCentres(gridAcross(window, Math.min(512, Math.round(across + 1e-6))));
  const contains = containment(window);
  const places = [...centres.x.keys()].filter((k) => contains(centres.x[k], centres.y[k]));
  const counts = places.map(() => 0);
  const present = Int32Array.from(patterns, (points) => {
    const index = indexPairs(points, radius);
    const found = neighbourBuffer(index);
    return places.filter((place, k) => {
      findNeighbours(index, centres.x[place], centres.y[place], 0, found);
      counts[k] += found.count;
      return found.count > 0;
    }).length;
  });
  return { counts, present };
}

/** Each distance that is tried as a diameter is 2^(1/4) times the last, so 6 steps make an area 8 times as large. */
const LADDER = { steps: 34, wider: 6 };

/**
 * Whether a shortage of pairs within `reach` is only that of bodies that cannot overlap. That takes
 * a distance within which both types lack neighbours of their own type as well as of the other.
 */
export function packedCells(
  a: Pattern,
  b: Pattern,
  reach: number,
  names: readonly string[] = namesOf(a, b),
): Warning | false {
  const { window } = a;
  const spacing = Math.sqrt(window.area / (a.x.length + b.x.length));
  const r = new Float64Array(LADDER.steps).map((_, k) =>
    4 * spacing * 2 ** ((k + 1 - LADDER.steps) / 4)
  );
  const cross = pairsWithin([a, b], r);
  // What is expected comes from a wider disc, and not from the window, which a tissue does not fill.
  const due = (pairs: Float64Array, k: number) => pairs[k + LADDER.wider] / 8;
  const core = r.findLastIndex((_, k) => due(cross, k) >= 4 && cross[k] <= 0.45 * due(cross, k));
  if (core < 0) return false;
  const [first, second] = [a, b].map((points) => pairsWithin([points], r));
  const own = first.map((pairs, k) => pairs + second[k]);
  if (own[core] > 0.7 * due(own, core)) return false;
  if (reach > 1.5 * r[core]) {
    const [pairs] = pairsWithin([a, b], Float64Array.of(reach));
    const shortage = a.x.length * b.x.length * ringChances(window, [[0, reach]])[0] - pairs;
    if (shortage > 3 * (due(cross, core) - cross[core])) return false;
  }
  return warning(
    "packed-cells",
    `${names.join(" and ")} lack neighbours only within about ` +
      `${
        withUnit(Number(r[core].toPrecision(2)), window.unit)
      }, and of their own type too, as do ` +
      "cells that cannot overlap. Use colocation, which keeps the positions and deals out the types",
  );
}

const MOST_SAMPLED = 2000;
/** A disc and two rings around it end at these shares of the root of the window's area. */
const SCALES = [0.025, 0.05, 0.12];
/** Under a broad habitat the far ring keeps this share of the excess inside it, or has a large excess. */
const BROAD = { kept: 0.2, large: 0.3 };
/** Under a fine one the middle ring keeps this share, and the two are nearly as close as each is to itself. */
const FINE = { kept: 0.4, coherence: 0.65 };

/**
 * Whether a dependence looks like a habitat. Interactions between individuals fade within a short
 * distance. A habitat reaches further, and makes each species patchy by itself on the same scale.
 */
export function sharedHabitat(
  a: Pattern,
  b: Pattern,
  names: readonly string[] = namesOf(a, b),
): Warning | false {
  const { window } = a;
  const r = Float64Array.from(SCALES, (share) => share * Math.sqrt(window.area));
  const chances = ringChances(window, Array.from(r, (radius) => [0, radius]));
  const excessOf = (patterns: readonly Pattern[]) => {
    const [m, n] = patterns.map(({ x }) => x.length);
    const due = chances.map((chance) => chance * (n === undefined ? m * (m - 1) / 2 : m * n));
    const extra = pairsWithin(patterns, r).map((pairs, k) => pairs - due[k]);
    const [middle, far] = [1, 2].map((k) => (extra[k] - extra[k - 1]) / (due[k] - due[k - 1]));
    const z = extra[1] / Math.sqrt(due[1]);
    return { inner: extra[0] / due[0], near: extra[1] / due[1], middle, far, z };
  };
  const samples = [a, b].map(thinnedOut);
  const cross = excessOf(samples);
  const own = samples.map((points) => excessOf([points]));
  const { near } = cross;
  // The excess of each with itself and that between them fade alike, and are less noisy together.
  const pooled = (part: keyof typeof cross) =>
    (own[0][part] + own[1][part] + Math.sign(near) * cross[part]) / 3;
  const isBroad = cross.far / near > 0 &&
    pooled("far") > Math.min(BROAD.kept * pooled("near"), BROAD.large);
  const isFine = pooled("middle") > FINE.kept * pooled("inner") &&
    near > FINE.coherence * Math.sqrt(own[0].near * own[1].near);
  return own.every(({ z }) => z > 2.5) && (isBroad || isFine) && warning(
    "shared-habitat",
    `${names.join(" and ")} are each patchy, and their patches ${
      near > 0 ? "coincide" : "avoid each other"
    }, ` +
      "as those of species that follow a habitat do without interacting. Use interactionTest with " +
      "the habitat, or colocation for cells in a tissue",
  );
}

/** Every so many points from left to right, which are enough to see patches. */
function thinnedOut(points: Pattern): Pattern {
  const stride = Math.ceil(points.x.length / MOST_SAMPLED);
  if (stride === 1) return points;
  const kept = ascending(points.x).filter((_, place) => place % stride === 0);
  const { x, y, window } = points;
  return makePattern({ x: take(x, kept), y: take(y, kept), window, warnings: [] });
}
