// Square blocks of a grid, of which only those that hold a point are kept, so that a slide of small
// and distant fragments costs no more than a solid one.
import type { Points } from "../geometry/points.ts";
import { extent } from "../numeric/summaries.ts";

/** Places on a grid. Each group has a grid of its own. */
export interface Places {
  readonly column: Uint32Array;
  readonly row: Uint32Array;
  readonly group: Int32Array;
}

/** The distinct places among those of some items. */
export interface Blocks extends Places {
  /** The block of each item. */
  readonly blockOf: Int32Array;
  /** The block at a place, or −1. The place is at most one step beside or above a block. */
  find(column: number, row: number, group: number): number;
}

/** The blocks of the given side that hold the points of each group. */
export function blocksOf({ x, y }: Points, side: number, group: Int32Array): Blocks {
  const [column, row] = [x, y].map((values) => {
    const [low] = extent(values);
    const steps = new Uint32Array(values.length);
    // The slack keeps a point on a border in one block, whatever the unit and the origin.
    for (let i = 0; i < steps.length; i++) steps[i] = (values[i] - low) / side + 1e-6;
    return steps;
  });
  return distinctPlaces({ column, row, group });
}

/** Blocks of twice the side, whose items are the given blocks. */
export function coarserBlocks({ column, row, group }: Places): Blocks {
  return distinctPlaces({
    column: column.map((at) => at / 2),
    row: row.map((at) => at / 2),
    group,
  });
}

/** A table for places: the grids themselves with a margin if they are small enough, and else a hash. */
function slotsFor(items: Places): { size: number; firstSlot: Blocks["find"] } {
  const [columns, rows, groups] = [items.column, items.row, items.group].map((values) => {
    let most = 0;
    for (let i = 0; i < values.length; i++) most = Math.max(most, values[i]);
    return most + 1;
  });
  const bits = Math.ceil(Math.log2(1.5 * items.group.length + 2));
  const size = (columns + 2) * (rows + 1) * groups;
  if (size <= 2 ** (bits + 1)) {
    return { size, firstSlot: (c, r, g) => (g * (rows + 1) + r) * (columns + 2) + c + 1 };
  }
  return {
    size: 2 ** bits,
    firstSlot: (c, r, g) =>
      Math.imul(c, 0x9e3779b1) + Math.imul(r, 0x85ebca6b) + Math.imul(g, 0xc2b2ae35) >>>
      (32 - bits),
  };
}

function distinctPlaces(items: Places): Blocks {
  const { length } = items.group;
  const column = new Uint32Array(length);
  const row = new Uint32Array(length);
  const group = new Int32Array(length);
  const { size, firstSlot } = slotsFor(items);
  const table = new Int32Array(size).fill(-1);
  const slotOf = (c: number, r: number, g: number) => {
    for (let slot = firstSlot(c, r, g);; slot = (slot + 1) % size) {
      const block = table[slot];
      if (block < 0 || (column[block] === c && row[block] === r && group[block] === g)) return slot;
    }
  };
  const blockOf = new Int32Array(length);
  let count = 0;
  for (let i = 0; i < length; i++) {
    const slot = slotOf(items.column[i], items.row[i], items.group[i]);
    if (table[slot] < 0) {
      column[count] = items.column[i];
      row[count] = items.row[i];
      group[count] = items.group[i];
      table[slot] = count++;
    }
    blockOf[i] = table[slot];
  }
  return {
    column: column.subarray(0, count),
    row: row.subarray(0, count),
    group: group.subarray(0, count),
    blockOf,
    find: (c, r, g) => table[slotOf(c, r, g)],
  };
}

/** The neighbours that a cell has by default: those that touch it, and most of the next ring. */
const NEIGHBOURS = 15;
/** Density is measured in blocks that hold about this many points. */
const CROWD = 16;

/**
 * The distance within which a typical point has about 15 others. It follows the density where the
 * points are, however empty their window is. It is 0 if they all lie at one place.
 */
export function typicalReach(points: Points): number {
  const { length } = points.x;
  const [across, up] = [points.x, points.y].map(extent).map(([low, high]) => high - low);
  const longer = Math.max(across, up);
  if (!(longer > 0)) return 0;
  const oneGroup = new Int32Array(length);
  let side = Math.max(Math.sqrt(across * up * CROWD / length), longer * CROWD / length);
  for (let attempt = 1;; attempt++) {
    const { blockOf, group } = blocksOf(points, side, oneGroup);
    const counts = new Int32Array(group.length);
    let pairs = 0;
    for (let i = 0; i < length; i++) pairs += counts[blockOf[i]]++;
    const crowd = 2 * pairs / length;
    if (crowd < 3 * CROWD || attempt === 4) {
      return Math.min(longer / 4, side * Math.sqrt(NEIGHBOURS / (Math.PI * crowd)));
    }
    side *= Math.sqrt(CROWD / crowd);
  }
}

/** The default radius of a neighbourhood, which holds twice as many points: about 30. */
export function neighbourhoodReach(points: Points): number {
  return Math.SQRT2 * typicalReach(points);
}
