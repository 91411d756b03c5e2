import type { Panel } from "./chart.ts";
import { textWidth } from "./svg.ts";

/** Longer names are cut short on an axis. */
const LONGEST = 30;

/** The axes of a heat map, with every column and row named, and rows `step` pixels apart. */
export function namedGrid(
  columns: readonly string[],
  rows: readonly string[],
  step: number,
): Panel {
  const tickFormat = (name: string) =>
    name.length > LONGEST ? `${name.slice(0, LONGEST - 1)}…` : name;
  const room = (names: readonly string[]) =>
    Math.max(...names.map((name) => textWidth(tickFormat(name))));
  const marginBottom = 24 + 0.8 * room(columns);
  const axis = {
    type: "band",
    label: null,
    tickSize: 0,
    padding: 0,
    round: false,
    tickFormat,
  } as const;
  return {
    marginTop: 8,
    marginLeft: 16 + Math.max(room(rows), 0.8 * room(columns.slice(0, 1))),
    marginBottom,
    height: 8 + marginBottom + rows.length * Math.max(14, Math.min(step, 560 / rows.length)),
    x: { ...axis, domain: columns, tickRotate: -45 },
    y: { ...axis, domain: rows },
  };
}
