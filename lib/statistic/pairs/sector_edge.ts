import { inSector, type Sector } from "../../geometry/sector.ts";
import type { Edge } from "./weighted_pairs.ts";

/**
 * An edge correction that keeps only the pairs whose step points into a sector. Within one pattern
 * a pair is seen once and stands for both of its steps, so each counts a half.
 */
export function sectorEdge(edge: Edge, sector: Sector): Edge {
  return {
    weigh(from, to) {
      const weigh = edge.weigh(from, to);
      return (i, neighbours, weights) => {
        weigh(i, neighbours, weights);
        for (let k = 0; k < neighbours.count; k++) {
          const dx = to.x[neighbours.index[k]] - from.x[i];
          const dy = to.y[neighbours.index[k]] - from.y[i];
          const forth = inSector(sector, dx, dy);
          const share = from === to ? (forth + inSector(sector, -dx, -dy)) / 2 : forth;
          weights[k] = share > 0 ? share * weights[k] : 0;
        }
      };
    },
  };
}
