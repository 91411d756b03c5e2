// The tiles and discs of a test beyond a habitat, which depend on no species.
import type { Cells } from "../../geometry/cells.ts";
import { cellCentres } from "../../geometry/grid.ts";
import type { Window } from "../../geometry/window.ts";
import type { Habitat } from "../../intensity/habitat/habitat.ts";
import { take } from "../../numeric/summaries.ts";
import { ringChances } from "../../statistic/ohser/rings.ts";
import { createCache } from "../../value/cache.ts";
import { coded } from "../../value/error.ts";
import { counted, formatNumber, withUnit } from "../../value/format.ts";
import { type Warning, warning, warningsOf } from "../../value/warning.ts";
import { type Tiles, tilesOf } from "../tiles/tiles.ts";
import { calibrated, type Discs, planDiscs } from "./discs.ts";

/** What all species share. The discs' arrays over cells run tile by tile. */
export interface Layout {
  readonly window: Window;
  readonly habitat: Habitat;
  readonly r: Float64Array;
  /** The chance that two uniform points of the window lie within each distance. */
  readonly chances: Float64Array;
  readonly tiles: Tiles;
  readonly discs: Discs;
  readonly warnings: readonly Warning[];
}

const TILES = { wanted: 64, few: 16, fewest: 4 };
/** A tile's side is at least about this many times the longest distance. */
const TILE_OVER_DISTANCE = 1.25;

const geometries = createCache<Cells, Pick<Layout, "chances" | "tiles" | "discs">>(2);

export function layoutOf(
  action: string,
  window: Window,
  habitat: Habitat,
  r: Float64Array,
): Layout {
  const { cells, inside, area } = habitat;
  const shortage = (count: number) =>
    `the window holds only ${counted(count, "tile")} wider than r = ${
      withUnit(r.at(-1)!, window.unit)
    }`;
  const remedy = `Keep r below ${
    formatNumber(Math.sqrt(window.area) / 12, 2)
  }, in the window's unit`;
  const geometry = geometries(cells, r.join(), () => {
    const centres = cellCentres(cells);
    const tiles = tilesOf({ x: take(centres.x, inside), y: take(centres.y, inside) }, {
      count: TILES.wanted,
      shortestSide: TILE_OVER_DISTANCE * r.at(-1)!,
      weights: area,
    });
    if (tiles.count < TILES.fewest) {
      throw coded(
        "few-tiles",
        new RangeError(
          `Cannot ${action}: ${
            shortage(tiles.count)
          }, and an error needs at least ${TILES.fewest}. ${remedy}`,
        ),
      );
    }
    const chances = ringChances(window, Array.from(r, (radius) => [0, radius]));
    const discs = calibrated(
      planDiscs(cells, tiles.order.map((row) => inside[row]), r),
      take(area, tiles.order),
      chances.map((chance) => chance * window.area ** 2),
    );
    return { chances, tiles, discs };
  });
  const { count } = geometry.tiles;
  const warnings = warningsOf(
    count < TILES.few &&
      warning(
        "few-tiles",
        `${shortage(count)}, so the p-value and the intervals are rough. ${remedy}`,
      ),
  );
  return { window, habitat, r, ...geometry, warnings };
}
