// The edge corrections of lib/statistic/pairs/weighted_pairs.ts, for two pairs at a time.

/** Adding this leaves a number's nearest integer in the low 32 bits. */
export const ROUNDER = 6755399441055744.0;

/** What the weight of a pair is divided by. */
export const enum Correction {
  None,
  /** The overlap of a rectangle with itself. */
  Translation,
  /** A table of distances. */
  Radial,
  /** A table of vectors. */
  Lags,
}

/** The plan of an edge correction. Each correction has only the fields that its planner sets. */
@unmanaged
export class Edge {
  correction: Correction;
  table: usize;
  width: f64;
  height: f64;
  /** The table's nodes for each unit of length. */
  perX: f64;
  perY: f64;
  /** The nodes on each side of the origin. */
  reachX: f64;
  reachY: f64;
  /** A value of at most this counts as 0. */
  floor: f64;
}

export function planNoEdge(edge: Edge): void {
  edge.correction = Correction.None;
}

export function planTranslationEdge(edge: Edge, width: f64, height: f64): void {
  edge.correction = Correction.Translation;
  edge.width = width;
  edge.height = height;
}

export function planRadialEdge(edge: Edge, table: usize, nodesPerUnit: f64): void {
  edge.correction = Correction.Radial;
  edge.table = table;
  edge.perX = nodesPerUnit;
}

export function planLagEdge(
  edge: Edge,
  table: usize,
  perX: f64,
  perY: f64,
  reachX: f64,
  reachY: f64,
  floor: f64,
): void {
  edge.correction = Correction.Lags;
  edge.table = table;
  edge.perX = perX;
  edge.perY = perY;
  edge.reachX = reachX;
  edge.reachY = reachY;
  edge.floor = floor;
}

/** Interpolates between the two numbers at `a`, and between the two at `b`. */
function between(a: usize, b: usize, share: v128): v128 {
  const first = v128.load(a);
  const second = v128.load(b);
  const low = v128.shuffle<f64>(first, second, 0, 2);
  return f64x2.add(low, f64x2.mul(share, f64x2.sub(v128.shuffle<f64>(first, second, 1, 3), low)));
}

/** The address in a table of the node in the first or the second lane. */
function entry(table: usize, node: v128, lane: bool): usize {
  const whole = f64x2.add(node, f64x2.splat(ROUNDER));
  return table + 8 * usize(lane ? i32x4.extract_lane(whole, 2) : i32x4.extract_lane(whole, 0));
}

/** The table's value at two distances, given as squares. */
export function radial(edge: Edge, square: v128): v128 {
  const position = f64x2.mul(f64x2.sqrt(square), f64x2.splat(edge.perX));
  const node = f64x2.floor(position);
  return between(
    entry(edge.table, node, false),
    entry(edge.table, node, true),
    f64x2.sub(position, node),
  );
}

function onAxis(step: v128, scale: f64, nodes: f64): v128 {
  const position = f64x2.add(f64x2.mul(step, f64x2.splat(scale)), f64x2.splat(nodes));
  return f64x2.pmin(f64x2.pmax(position, f64x2.splat(0)), f64x2.splat(2 * nodes - 1e-9));
}

/** The table's value at two vectors. */
export function ofLag(edge: Edge, dx: v128, dy: v128): v128 {
  const u = onAxis(dx, edge.perX, edge.reachX);
  const v = onAxis(dy, edge.perY, edge.reachY);
  const i = f64x2.floor(u);
  const j = f64x2.floor(v);
  const stride = 2 * edge.reachX + 1;
  const node = f64x2.add(f64x2.mul(j, f64x2.splat(stride)), i);
  const a = entry(edge.table, node, false);
  const b = entry(edge.table, node, true);
  const row = 8 * usize(stride);
  const below = between(a, b, f64x2.sub(u, i));
  const above = between(a + row, b + row, f64x2.sub(u, i));
  const value = f64x2.add(below, f64x2.mul(f64x2.sub(v, j), f64x2.sub(above, below)));
  return v128.and(value, f64x2.gt(value, f64x2.splat(edge.floor)));
}

/** The area that a rectangle shares with itself, moved by each of two vectors. */
export function overlap(dx: v128, dy: v128, width: v128, height: v128): v128 {
  return f64x2.mul(f64x2.sub(width, f64x2.abs(dx)), f64x2.sub(height, f64x2.abs(dy)));
}
