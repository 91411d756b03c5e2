import type { Random } from "../numeric/random.ts";
import type { Points } from "../geometry/points.ts";
import { type Box, height, width } from "../geometry/window.ts";

export interface Chain {
  readonly box: Box;
  readonly trend: number | ((x: number, y: number) => number);
  readonly interaction: number;
  readonly radius: number;
  readonly hardCore: number;
  readonly steps: number;
  /** About how many points there may be. */
  readonly expected: number;
}

/**
 * The state of a chain. Each cell has a row of slots, whose coordinates lie side by side, and
 * cells are at least two radii wide, so that a disc meets at most four of them.
 */
class State {
  readonly nx: number;
  readonly ny: number;
  readonly perX: number;
  readonly perY: number;
  slots = 8;
  count = 0;
  fill: Int32Array;
  coordinates: Float64Array;
  /** The point in each slot, and the slot and the trend of each point. */
  pointIn: Int32Array;
  slotOf: number[] = [];
  trendOf: number[] = [];

  constructor(readonly chain: Chain) {
    const { box, radius, expected } = chain;
    const side = Math.max(2 * radius, Math.sqrt(width(box) * height(box) / (2 * expected + 1)));
    this.nx = Math.max(1, Math.floor(width(box) / side));
    this.ny = Math.max(1, Math.floor(height(box) / side));
    this.perX = this.nx / width(box);
    this.perY = this.ny / height(box);
    this.fill = new Int32Array(this.nx * this.ny);
    this.coordinates = new Float64Array(2 * this.fill.length * this.slots);
    this.pointIn = new Int32Array(this.fill.length * this.slots);
  }

  /** The number of points within the radius of a place, measured from the box's corner. */
  within(x: number, y: number, radius: number): number {
    const { nx, ny, perX, perY, slots, fill, coordinates } = this;
    const most = radius * radius;
    const firstColumn = Math.max(0, ((x - radius) * perX) | 0);
    const lastColumn = Math.min(nx - 1, ((x + radius) * perX) | 0);
    const lastRow = Math.min(ny - 1, ((y + radius) * perY) | 0);
    let count = 0;
    for (let row = Math.max(0, ((y - radius) * perY) | 0); row <= lastRow; row++) {
      for (let cell = row * nx + firstColumn; cell <= row * nx + lastColumn; cell++) {
        for (let at = 2 * cell * slots, end = at + 2 * fill[cell]; at < end; at += 2) {
          const dx = coordinates[at] - x;
          const dy = coordinates[at + 1] - y;
          count += +(dx * dx + dy * dy <= most);
        }
      }
    }
    return count;
  }

  add(x: number, y: number, trend: number): void {
    const cell = Math.min(this.ny - 1, (y * this.perY) | 0) * this.nx +
      Math.min(this.nx - 1, (x * this.perX) | 0);
    if (this.fill[cell] === this.slots) this.grow();
    const slot = cell * this.slots + this.fill[cell]++;
    this.coordinates[2 * slot] = x;
    this.coordinates[2 * slot + 1] = y;
    this.pointIn[slot] = this.count;
    this.trendOf[this.count] = trend;
    this.slotOf[this.count++] = slot;
  }

  /** The last point of the cell takes over the slot, and the last point of all takes over the number. */
  remove(point: number): void {
    const { slots, coordinates, pointIn, slotOf, trendOf } = this;
    const slot = slotOf[point];
    const cell = (slot / slots) | 0;
    const lastSlot = cell * slots + --this.fill[cell];
    const lastPoint = --this.count;
    coordinates[2 * slot] = coordinates[2 * lastSlot];
    coordinates[2 * slot + 1] = coordinates[2 * lastSlot + 1];
    slotOf[pointIn[slot] = pointIn[lastSlot]] = slot;
    if (point === lastPoint) return;
    pointIn[slotOf[point] = slotOf[lastPoint]] = point;
    trendOf[point] = trendOf[lastPoint];
  }

  private grow(): void {
    const { x, y } = this.points(0, 0);
    const trends = this.trendOf.slice();
    this.slots *= 2;
    this.count = 0;
    this.fill.fill(0);
    this.coordinates = new Float64Array(2 * this.coordinates.length);
    this.pointIn = new Int32Array(2 * this.pointIn.length);
    x.forEach((_, i) => this.add(x[i], y[i], trends[i]));
  }

  points(left: number, bottom: number): Points {
    const slots = this.slotOf.slice(0, this.count);
    return {
      x: Float64Array.from(slots, (slot) => left + this.coordinates[2 * slot]),
      y: Float64Array.from(slots, (slot) => bottom + this.coordinates[2 * slot + 1]),
    };
  }
}

/** Runs the chain from an empty box. Each step proposes a uniform birth or a death, with equal chances. */
export function birthsAndDeaths(chain: Chain, random: Random): Points {
  const { box, trend, interaction, radius, hardCore, steps } = chain;
  const state = new State(chain);
  const across = width(box);
  const up = height(box);
  const area = across * up;
  const powers = Float64Array.from({ length: 64 }, (_, k) => interaction ** k);
  const factor = (neighbours: number) =>
    neighbours < 64 ? powers[neighbours] : interaction ** neighbours;
  for (let step = 0; step < steps; step++) {
    // One number chooses the kind of step, and what is left of it decides whether to accept.
    const draw = 2 * random();
    if (draw < 1) {
      const x = across * random();
      const y = up * random();
      const here = typeof trend === "number" ? trend : trend(box.x[0] + x, box.y[0] + y);
      const needed = draw * (state.count + 1);
      if (interaction <= 1 && needed >= here * area) continue;
      if (
        needed < here * area * factor(state.within(x, y, radius)) &&
        (hardCore === 0 || state.within(x, y, hardCore) === 0)
      ) state.add(x, y, here);
    } else if (state.count > 0) {
      const point = (random() * state.count) | 0;
      const slot = state.slotOf[point];
      const weight = (draw - 1) * state.trendOf[point] * area;
      const certain = interaction <= 1 && weight < state.count;
      if (
        certain ||
        weight *
              factor(
                state.within(state.coordinates[2 * slot], state.coordinates[2 * slot + 1], radius) -
                  1,
              ) < state.count
      ) state.remove(point);
    }
  }
  return state.points(box.x[0], box.y[0]);
}
