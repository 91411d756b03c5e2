// The cells, tiles and discs of a test beyond a habitat, which depend on no species.
import { type Cells, cellsOf, insideCells } from "../../geometry/cells.ts";
import { cellCentres, gridOf, stepX, stepY } from "../../geometry/grid.ts";
import { height, width, type Window } from "../../geometry/window.ts";
import { type Habitat, rowsOfCells } from "../../intensity/habitat/habitat.ts";
import { take } from "../../numeric/summaries.ts";
import { ringChances } from "../../statistic/ohser/rings.ts";
import { createCache } from "../../value/cache.ts";
import { coded } from "../../value/error.ts";
import { counted, formatNumber, withUnit } from "../../value/format.ts";
import { checkMemory } from "../../value/memory.ts";
import { type Warning, warning, warningsOf } from "../../value/warning.ts";
import { tilesOf } from "../tiles/tiles.ts";
import { calibrated, type Discs, planDiscs } from "./discs.ts";

/** What all species share. Its rows are the cells that meet the window, listed tile by tile. */
export interface Layout extends Geometry {
  readonly window: Window;
  readonly habitat: Habitat;
  readonly r: Float64Array;
}

interface Geometry {
  /** The habitat's cells, divided if they are coarse, and the row of each that meets the window. */
  readonly cells: Cells;
  readonly rowOf: Int32Array;
  /** For each row: its area, its tile, and the habitat's row that it lies in. */
  readonly area: Float64Array;
  readonly tileOf: Int32Array;
  readonly parents: Int32Array;
  /** The number of tiles, and the row at which each starts. */
  readonly tiles: { readonly count: number; readonly starts: Int32Array };
  /** The chance that two uniform points of the window lie within each distance. */
  readonly chances: Float64Array;
  readonly discs: Discs;
  readonly warnings: readonly Warning[];
}

/** About so many cells in the window are as narrow as the shortest default distance. */
const WANTED_CELLS = 128 * 128;
const TILES = { wanted: 64, few: 16, fewest: 4 };
/** A tile's side is at least about this many times the longest distance. */
const TILE_OVER_DISTANCE = 1.25;

const geometries = createCache<Window, Geometry>(2);

/** `mostCells` bounds the cells in the window's box. */
export function layoutOf(
  action: string,
  window: Window,
  habitat: Habitat,
  r: Float64Array,
  mostCells: number,
): Layout {
  const { x, y, nx, ny } = habitat.cells;
  const geometry = geometries(window, [x, y, nx, ny, mostCells, ...r].join(), () => {
    const cells = divided(window, habitat.cells, mostCells);
    const inside = insideCells(cells);
    const centres = cellCentres(cells);
    const { count, starts, order, tileOf } = tilesOf({
      x: take(centres.x, inside),
      y: take(centres.y, inside),
    }, {
      count: TILES.wanted,
      shortestSide: TILE_OVER_DISTANCE * r.at(-1)!,
      weights: take(cells.area, inside),
    });
    const warnings = checkTiles(action, window, count, r.at(-1)!);
    checkMemory(action, 24 * cells.area.length * (r.length + 4), () => "Use fewer distances");
    const listed = order.map((place) => inside[place]);
    const area = take(cells.area, listed);
    const chances = ringChances(window, Array.from(r, (radius) => [0, radius]));
    const measures = chances.map((chance) => chance * window.area ** 2);
    return {
      cells,
      rowOf: rowsOfCells(cells, listed),
      area,
      tileOf: order.map((place) => tileOf[place]),
      parents: parentRows(habitat, cells, listed),
      tiles: { count, starts },
      chances,
      discs: calibrated(planDiscs(cells, listed, r), area, measures),
      warnings,
    };
  });
  return { window, habitat, r, ...geometry };
}

/** Each cell is cut into whole numbers of nearly square ones, so that no value of a field changes. */
function divided(window: Window, coarse: Cells, mostCells: number): Cells {
  const side = Math.sqrt(
    Math.max(window.area / WANTED_CELLS, width(coarse) * height(coarse) / mostCells),
  );
  const parts = (step: number) => Math.min(mostCells, Math.max(1, Math.round(step / side + 1e-6)));
  const nx = coarse.nx * parts(stepX(coarse));
  const ny = coarse.ny * parts(stepY(coarse));
  return nx === coarse.nx && ny === coarse.ny
    ? coarse
    : cellsOf(window, { ...gridOf(coarse), nx, ny });
}

function parentRows(
  { cells: coarse, rowOf }: Habitat,
  fine: Cells,
  listed: Int32Array,
): Int32Array {
  const across = fine.nx / coarse.nx;
  const up = fine.ny / coarse.ny;
  return listed.map((cell) =>
    rowOf[Math.floor(cell / fine.nx / up) * coarse.nx + Math.floor(cell % fine.nx / across)]
  );
}

function checkTiles(action: string, window: Window, count: number, longest: number): Warning[] {
  const shortage = `the window holds only ${counted(count, "tile")} wider than r = ${
    withUnit(longest, window.unit)
  }`;
  const remedy = `Keep r below ${
    formatNumber(Math.min(longest / 2, Math.sqrt(window.area) / 8), 2)
  }, in the window's unit`;
  if (count < TILES.fewest) {
    throw coded(
      "few-tiles",
      new RangeError(
        `Cannot ${action}: ${shortage}, and the test needs at least ${TILES.fewest}. ${remedy}`,
      ),
    );
  }
  return warningsOf(
    count < TILES.few &&
      warning("few-tiles", `${shortage}, so the p-value and the intervals are rough. ${remedy}`),
  );
}
