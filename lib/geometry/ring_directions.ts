import { type Box, edgesOf, tolerance, width } from "./window.ts";
import { coded } from "../value/error.ts";

/**
 * For each ring, whether it already has the window on its left. Throws if rings cross.
 *
 * A line sweeps upwards. Between two vertex heights the edges keep their order unless they cross,
 * and they lead into and out of the window by turns, which fixes the direction of each. A ring
 * whose edges disagree about its direction crosses itself, or another ring, at a vertex.
 */
export function ringDirections(rings: readonly Float64Array[], box: Box): boolean[] {
  const edges = edgesOf(rings);
  const ringOf = rings.flatMap((ring, i) => new Array<number>(ring.length / 2).fill(i));
  const bottom = (e: number) => Math.min(edges[4 * e + 1], edges[4 * e + 3]);
  const top = (e: number) => Math.max(edges[4 * e + 1], edges[4 * e + 3]);
  const slope = (e: number) =>
    (edges[4 * e + 2] - edges[4 * e]) / (edges[4 * e + 3] - edges[4 * e + 1]);
  const xAt = (e: number, y: number) => edges[4 * e] + (y - edges[4 * e + 1]) * slope(e);
  const slack = Math.min(tolerance(box), width(box) * 1e-6);
  const waiting = [...ringOf.keys()].filter((e) => bottom(e) < top(e)).sort((a, b) =>
    bottom(b) - bottom(a)
  );
  const heights = Float64Array.from(ringOf, (_, e) => edges[4 * e + 1]).sort();
  const keep = new Array<boolean | undefined>(rings.length).fill(undefined);

  let active: number[] = [];
  for (let level = 0; level + 1 < heights.length; level++) {
    const low = heights[level];
    const high = heights[level + 1];
    const middle = (low + high) / 2;
    if (high - low <= slack) continue;
    while (waiting.length > 0 && bottom(waiting.at(-1)!) <= low) active.push(waiting.pop()!);
    active = active.filter((e) => top(e) >= high).sort((a, b) => xAt(a, middle) - xAt(b, middle));
    const shared = new Uint8Array(active.length);
    for (let k = 0; k + 1 < active.length; k++) {
      const a = active[k];
      const b = active[k + 1];
      const room = slack * (1 + Math.abs(slope(a)) + Math.abs(slope(b)));
      const below = xAt(b, low) - xAt(a, low);
      const above = xAt(b, high) - xAt(a, high);
      if (below < -room || above < -room) {
        const y = low + (high - low) * below / (below - above);
        throw crossing(
          ringOf[a] === ringOf[b]
            ? `ring ${ringOf[a]} crosses itself`
            : `rings ${ringOf[a]} and ${ringOf[b]} cross`,
          xAt(a, y),
          y,
        );
      }
      // Edges that run together have no order, and so say nothing about direction.
      if (below <= room && above <= room) shared[k] = shared[k + 1] = 1;
    }
    active.forEach((e, k) => {
      if (shared[k]) return;
      const agrees = (edges[4 * e + 3] < edges[4 * e + 1]) === (k % 2 === 0);
      if ((keep[ringOf[e]] ??= agrees) !== agrees) {
        throw crossing(
          `ring ${ringOf[e]} crosses itself${rings.length > 1 ? " or another ring" : ""}`,
          xAt(e, low),
          low,
        );
      }
    });
  }
  const empty = keep.indexOf(undefined);
  if (empty >= 0) {
    throw coded(
      "bad-polygon",
      new RangeError(
        `Cannot make a polygon: ring ${empty} has no area, or repeats another ring. Leave it out`,
      ),
    );
  }
  return keep as boolean[];
}

function crossing(what: string, x: number, y: number): RangeError {
  return coded(
    "bad-polygon",
    new RangeError(
      `Cannot make a polygon: ${what} near (${Number(x.toPrecision(8))}, ` +
        `${Number(y.toPrecision(8))}). ` +
        "List the vertices in their order along the outline, or repair the shape in a GIS",
    ),
  );
}
