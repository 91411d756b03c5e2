// Ohser's estimators count the pairs in a disc or a ring, and divide by what independence expects.
import { integral } from "../../numeric/quadrature.ts";
import { height, width, type Window } from "../../geometry/window.ts";
import { coded } from "../../value/error.ts";
import { formatNumber } from "../../value/format.ts";
import { overlapShare } from "../../geometry/overlap.ts";

/** The distances in (inner, outer]. A disc has the inner distance 0. */
export type Ring = readonly [inner: number, outer: number];

/** Discs for K, or with a half-width, the rings of the pair correlation's box kernel. */
export function ringsAt(
  action: string,
  window: Window,
  r: ArrayLike<number>,
  halfWidth?: number,
): Ring[] {
  const rings = Array.from(
    r,
    (distance): Ring =>
      halfWidth === undefined
        ? [0, distance]
        : [Math.max(0, distance - halfWidth), distance + halfWidth],
  );
  const shorter = Math.min(width(window), height(window));
  const reach = rings.at(-1)![1];
  if (reach > shorter || rings[0][1] === 0) {
    throw coded(
      "bad-argument",
      new RangeError(
        `Cannot ${action}: distances must be above 0 and within the window, whose shorter ` +
          `side is ${formatNumber(shorter)}, but r is ${
            formatNumber(reach > shorter ? reach : 0)
          }. Check ` +
          "its unit",
      ),
    );
  }
  if (rings.some(([inner, outer]) => outer - inner < 1e-9 * shorter)) {
    throw coded(
      "bad-argument",
      new RangeError(
        `Cannot ${action}: r or the bandwidth is too small for a window of side ${
          formatNumber(shorter)
        }. Check its unit`,
      ),
    );
  }
  return rings;
}

/** The chance that two uniform points of the window are a ring's distance apart: I₁/|W|² for a disc. */
export function ringChances(window: Window, rings: readonly Ring[]): Float64Array {
  const share = overlapShare(window, Math.max(...rings.map(([, outer]) => outer)));
  return Float64Array.from(
    rings,
    ([inner, outer]) => integral((d) => 2 * Math.PI * d * share(d), inner, outer, 2) / window.area,
  );
}

/** The area that two discs share when their centres are `d` apart. */
function lens(r: number, s: number, d: number): number {
  if (d >= r + s) return 0;
  if (d <= Math.abs(r - s)) return Math.PI * Math.min(r, s) ** 2;
  const segment = (own: number, other: number) => {
    const angle = Math.acos(
      Math.max(-1, Math.min(1, (d * d + own * own - other * other) / (2 * d * own))),
    );
    return own * own * (angle - Math.sin(2 * angle) / 2);
  };
  return segment(r, s) + segment(s, r);
}

/** The same for two rings. */
export function ringOverlap([a, r]: Ring, [b, s]: Ring, d: number): number {
  return lens(r, s, d) - lens(a, s, d) - lens(r, b, d) + lens(a, b, d);
}

export function ringArea([inner, outer]: Ring): number {
  return Math.PI * (outer * outer - inner * inner);
}
