import { circleShares } from "../../geometry/circle_share.ts";
import type { Window } from "../../geometry/window.ts";
import type { Edge } from "./weighted_pairs.ts";

/** Ripley's weights. Within one pattern a pair is met once, so it gets the mean of both its ends. */
export function ripleyEdge(window: Window, reach: number): Edge {
  const sharesAbout = circleShares(window, reach);
  const weigh: Edge["weigh"] = (from, to) => {
    const shares = Array.from(from.x, (x, i) => sharesAbout(x, from.y[i]));
    return (i, { count, index, square }, weights) => {
      for (let k = 0; k < count; k++) {
        const distance = Math.sqrt(square[k]);
        const own = 1 / shares[i](distance);
        weights[k] = (from === to ? (own + 1 / shares[index[k]](distance)) / 2 : own) / window.area;
      }
    };
  };
  return { weigh };
}
