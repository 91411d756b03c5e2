// The exact variance of a count of close pairs over all deals of the labels. With one group it is
// that of Cliff and Ord's join counts. The count is Σ w(i, j)·A(i)·B(j), where w marks close pairs
// and A and B mark the two types. Taking the means of its rows and columns out of each block of w,
// one block for each two groups, splits the count into parts that are uncorrelated: one that is
// linear in the labels of each group, and one that is quadratic for each block.
import { type Dealing, type Group, isMixed } from "../../pattern/dealing.ts";
import type { NeighbourSums } from "./neighbour_sums.ts";

type Links = Pick<NeighbourSums, "links" | "linkProducts">;

/** Gives the variance of the number of pairs between the types a and b, each pair counted once. */
export function shuffleVariance(
  { groups }: Dealing,
  sums: Links,
): (a: number, b: number) => number {
  const { length } = groups;
  const linksOf = (g: number, h: number) => sums.links[g * length + h];
  /** Over the cells of g, the sum of squares about the mean of their neighbours in h. */
  const spread = (g: number, h: number) =>
    (sums.linkProducts[g].get(h * length + h) ?? 0) - linksOf(g, h) ** 2 / groups[g].size;
  const parts = groups.flatMap((first, g) => {
    if (!isMixed(first)) return [];
    const linked = [...groups.keys()].filter((h) => linksOf(g, h) > 0);
    const blocks = linked.filter((h) => h >= g).map((h) => {
      const pairs = linksOf(g, h);
      const second = groups[h];
      if (g === h) {
        const rest = doublyCentred(first.size, pairs, pairs, spread(g, g));
        return (a: number, b: number) => rest * quadraticWithin(first, a, b);
      }
      const rest = pairs - pairs ** 2 / (first.size * second.size) - spread(g, h) / second.size -
        spread(h, g) / first.size;
      return (a: number, b: number) => rest * quadraticBetween(first, second, a, b);
    });
    return [linearPart(groups, g, linked, sums), ...blocks];
  });
  return (a, b) => parts.reduce((total, part) => total + part(a, b), 0) / (a === b ? 4 : 1);
}

/** Cov(Σ x·A, Σ y·B) / Σ x·y, for weights x and y that sum to 0 over a group. */
function labelCovariance({ size, counts }: Group, a: number, b: number): number {
  return size < 2 ? 0 : counts[a] * ((a === b ? size : 0) - counts[b]) / (size * (size - 1));
}

/** What comes of a type's landing on the cells of group g that have more neighbours, or fewer. */
function linearPart(
  groups: readonly Group[],
  g: number,
  linked: readonly number[],
  { links, linkProducts }: Links,
): (a: number, b: number) => number {
  const { length } = groups;
  const group = groups[g];
  const products = [...linkProducts[g]];
  return (a, b) => {
    /** The weight of a neighbour in the group h, for its chance of being of the type. */
    const chance = (h: number, type: number) =>
      h !== g
        ? groups[h].counts[type] / groups[h].size
        : (group.counts[type] - Number(a === b)) / Math.max(1, group.size - 2);
    const total = (type: number) =>
      linked.reduce((sum, h) => sum + links[g * length + h] * chance(h, type), 0);
    const centred = (s: number, t: number) =>
      products.reduce(
        (sum, [key, product]) =>
          sum + product * chance(key / length | 0, s) * chance(key % length, t),
        -total(s) * total(t) / group.size,
      );
    return centred(b, b) * labelCovariance(group, a, a) +
      centred(a, a) * labelCovariance(group, b, b) +
      2 * centred(a, b) * labelCovariance(group, a, b);
  };
}

function quadraticBetween(first: Group, second: Group, a: number, b: number): number {
  return labelCovariance(first, a, a) * labelCovariance(second, b, b) +
    labelCovariance(first, b, b) * labelCovariance(second, a, a) +
    2 * labelCovariance(first, a, b) * labelCovariance(second, a, b);
}

/** From the matrix (A(i)·B(j) + A(j)·B(i)) / 2, which the deal permutes against w. */
function quadraticWithin({ size: n, counts }: Group, a: number, b: number): number {
  if (n < 4) return 0;
  const total = counts[a] * (counts[b] - Number(a === b));
  const squares = a === b ? total : total / 2;
  const rowSquares = a === b ? total * (counts[a] - 1) : total * (counts[a] + counts[b]) / 4;
  return 2 * doublyCentred(n, squares, total, rowSquares - total ** 2 / n) / (n * (n - 3));
}

/**
 * The sum of squares that is left in a symmetric n × n matrix with no diagonal, once the effects of
 * rows and columns are taken out. `rowSpread` is the sum of squares of the row sums about their mean.
 */
function doublyCentred(n: number, squares: number, total: number, rowSpread: number): number {
  return n < 4 ? 0 : squares - total ** 2 / (n * (n - 1)) - 2 * rowSpread / (n - 2);
}
