// Windows whose bounding boxes say little about them.
import { polygon, rectangle } from "../../mod.ts";

export function box(left: number, bottom: number, across: number, up: number): number[][] {
  return [[left, bottom], [left + across, bottom], [left + across, bottom + up], [
    left,
    bottom + up,
  ]];
}

export function turned(ring: number[][], degrees: number): number[][] {
  const cos = Math.cos(degrees * Math.PI / 180);
  const sin = Math.sin(degrees * Math.PI / 180);
  return ring.map(([x, y]) => [cos * x - sin * y, sin * x + cos * y]);
}

export const strip = polygon(turned(box(0, 0, 2000, 20), 45));
export const transect = rectangle({ x: [0, 10_000], y: [0, 10] });
export const turnedTransect = polygon(turned(box(0, 0, 10_000, 10), 30));
export const twoFields = polygon([box(1000, 1000, 500, 500), box(6000, 6000, 500, 500)]);
export const plots = polygon(
  Array.from({ length: 25 }, (_, k) => box(10_000 * (k % 5), 10_000 * Math.floor(k / 5), 50, 50)),
);
