import type { Rule } from "../value/check.ts";
import { formatNumber } from "../value/format.ts";

/**
 * The directions from one angle up to another, in degrees anticlockwise from the x axis. It holds
 * its first angle and not its last, so that sectors which meet share no direction.
 */
export type Sector = readonly [from: number, to: number];

export const aSector: Rule = {
  expected: "[from, to] in degrees, with from < to ≤ from + 360",
  accepts: (value) =>
    Array.isArray(value) && value.length === 2 &&
    value.every((angle) => typeof angle === "number" && Math.abs(angle) <= 720) &&
    value[1] - value[0] >= 1e-3 && value[1] - value[0] <= 360,
};

/** The share of the full circle. Without a sector it is 1. */
export function sectorShare(sector: Sector | undefined): number {
  return sector ? (sector[1] - sector[0]) / 360 : 1;
}

/** 1 if a vector points into a sector, and else 0. The zero vector is shared among all directions. */
export function inSector(sector: Sector, dx: number, dy: number): number {
  if (dx === 0 && dy === 0) return sectorShare(sector);
  // Planted rows put many pairs exactly on a side, where rounding must not decide.
  const turn = Math.atan2(dy, dx) * 180 / Math.PI - sector[0] + 1e-6;
  return +(turn - 360 * Math.floor(turn / 360) < sector[1] - sector[0]);
}

export function describeSector([from, to]: Sector): string {
  return `directions from ${formatNumber(from)}° to ${formatNumber(to)}°`;
}
