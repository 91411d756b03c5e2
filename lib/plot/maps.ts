import { extent } from "../numeric/summaries.ts";
import type { Field } from "../field/field.ts";
import { cellFinder, gridAcross } from "../geometry/grid.ts";
import { typicalReach } from "../pattern/blocks.ts";
import { typesOf } from "../pattern/edit/split_by_type.ts";
import { checkTypes } from "../pattern/edit/subset.ts";
import { type Pattern, typeCounts } from "../pattern/pattern.ts";
import {
  type Box,
  type Coordinates,
  height,
  verticesOf,
  width,
  type Window,
} from "../geometry/window.ts";
import { counted, formatNumber } from "../value/format.ts";
import {
  axisLabel,
  type Chart,
  classColours,
  type Context,
  indices,
  MOST_COLOURS,
  MOST_MAP_COLOURS,
  type Panel,
  type Theme,
} from "./chart.ts";
import { imageMark, MOST_PIXELS } from "./image_mark.ts";
import { Plot, type PlotSpec } from "./library.ts";

/** Beyond this many points, a map draws pixels in place of dots. */
export const MOST_DOTS = 20_000;

/** Axes of equal aspect around a box. */
export function mapPanel(
  box: Box & Coordinates,
  marks: Plot.Markish[],
  color?: PlotSpec["color"],
): Panel {
  const tickFormat = (value: number) => formatNumber(value, 10).replace("-", "−");
  const digits = (range: readonly number[]) =>
    Math.max(4, ...range.map((value) => formatNumber(Math.round(value), 10).length));
  return {
    shape: height(box) / width(box),
    marginLeft: 14 + 7 * digits(box.y),
    marginRight: 4 + 3.5 * digits(box.x),
    x: {
      domain: box.x,
      label: axisLabel("x", box.unit),
      tickFormat,
      tickSpacing: 45 + 7 * digits(box.x),
    },
    y: { domain: box.y, label: axisLabel("y", box.unit), tickFormat, tickSpacing: 50 },
    color,
    marks,
  };
}

export function outlineMark({ rings }: Window, options: Plot.GeoOptions = {}): Plot.Markish {
  const coordinates = rings.map((ring) => [...verticesOf(ring), [ring[0], ring[1]]]);
  return Plot.geo({ type: "Polygon", coordinates }, {
    stroke: "currentColor",
    strokeWidth: 0.8,
    ...options,
  });
}

export function dotRadius(count: number): number {
  return Math.max(0.8, Math.min(3, 75 / Math.sqrt(count)));
}

/** Gives the commonest classes their own names, and the rest one name between them. */
export function legendNames(
  counts: Map<string, number>,
): { domain: string[]; nameOf(name: string): string } {
  const names = [...counts.keys()];
  if (names.length <= MOST_COLOURS) return { domain: names, nameOf: (name) => name };
  // The commonest come first, and so get the colours that are safe and quiet.
  names.sort((a, b) => counts.get(b)! - counts.get(a)!);
  if (names.length <= MOST_MAP_COLOURS) return { domain: names, nameOf: (name) => name };
  const common = new Set(names.slice(0, MOST_MAP_COLOURS - 1));
  const rest = `${formatNumber(names.length - common.size)} others`;
  return { domain: [...common, rest], nameOf: (name) => common.has(name) ? name : rest };
}

export function windowChart(window: Window, { theme, points }: Context): Chart {
  return {
    title: "Window",
    panels: [
      mapPanel(window, [outlineMark(window, { fill: theme.shade }), points && overlay(points)]),
    ],
  };
}

export function patternChart(points: Pattern, { theme, highlight }: Context): Chart {
  const { x, y, window } = points;
  const type = highlight ? typesOf("highlight types", points) : points.type;
  const counts = typeCounts(type ?? []);
  checkTypes("highlight types", highlight ?? [], new Set(counts.keys()));
  const { color, nameOf } = type ? typeColours(counts, highlight, theme) : {
    color: { type: "categorical" as const, domain: ["points"], range: [theme.main], legend: false },
    nameOf: () => "points",
  };
  const classOf = (i: number) => nameOf(type?.[i] ?? "");
  // Rare types are drawn last, so that common ones cannot hide them, and chosen types after all.
  const layers = Map.groupBy(indices(x), (i) => type?.[i] ?? "");
  const isChosen = (name: string) => Number(highlight?.includes(name) ?? 0);
  const order = [...layers].sort(([a, first], [b, second]) =>
    isChosen(a) - isChosen(b) || second.length - first.length
  ).flatMap(([, layer]) => layer);
  const radius = dotRadius(x.length) * (type ? 1.2 : 1);
  const dots = (shown: number[], r: number) =>
    Plot.dot(shown, {
      x: (i) => x[i],
      y: (i) => y[i],
      r,
      fill: { value: classOf, scale: "color" },
    });
  const chosen = highlight ? order.filter((i) => isChosen(type![i])) : [];
  const marks = [
    x.length <= MOST_DOTS
      ? dots(order.slice(0, x.length - chosen.length), radius)
      : pixels(points, classOf, order),
    chosen.length > 0 && chosen.length <= MOST_DOTS ? dots(chosen, 1.4 * radius) : null,
  ];
  return {
    title: counted(x.length, "point"),
    panels: [mapPanel(window, [marks, outlineMark(window)], color)],
  };
}

/** A colour for each type, or for each chosen one, with the others in a colour near the ground's. */
function typeColours(
  counts: Map<string, number>,
  highlight: readonly string[] | undefined,
  theme: Theme,
): { color: PlotSpec["color"]; nameOf(name: string): string } {
  const chosen = new Map([...counts].filter(([name]) => highlight?.includes(name) ?? true));
  const { domain, nameOf } = legendNames(chosen);
  const color = classColours(domain)!;
  if (chosen.size === counts.size) return { color, nameOf };
  const rest = counted(counts.size - chosen.size, "other type");
  return {
    color: {
      ...color,
      domain: [rest, ...domain],
      range: [theme.faint, ...color.range as string[]],
    },
    nameOf: (name) => chosen.has(name) ? nameOf(name) : rest,
  };
}

/** A map in pixels. Of the points in one pixel, it shows the last in `order`. */
export function pixels(
  { x, y, window }: Pattern,
  classOf: (i: number) => string | number,
  order: Iterable<number> = x.keys(),
): Plot.Markish {
  // No finer than the points, or the ground would show between them and wash the colours out.
  const spacing = typicalReach({ x, y }) / 2;
  const fitting = Math.ceil(Math.max(width(window), height(window)) / spacing);
  const grid = gridAcross(window, Math.max(320, Math.min(MOST_PIXELS, fitting)));
  const find = cellFinder(grid);
  const shown = new Int32Array(grid.nx * grid.ny).fill(-1);
  for (const i of order) shown[find(x[i], y[i])] = i;
  return imageMark(grid, (cell) => shown[cell] < 0 ? undefined : classOf(shown[cell]));
}

/** Dark dots with a light rim, which show on every colour. Of very many, an even share is drawn. */
function overlay({ x, y, window }: Pattern): Plot.Markish {
  const every = Math.ceil(x.length / MOST_DOTS);
  const shown = indices(x).filter((i) => i % every === 0);
  const r = 0.8 * dotRadius(x.length);
  return [
    Plot.dot(shown, {
      x: (i) => x[i],
      y: (i) => y[i],
      r,
      fill: "black",
      stroke: "white",
      strokeWidth: r / 2,
      paintOrder: "stroke",
    }),
    every > 1 && Plot.text([`1 in ${every} points shown`], { frameAnchor: "top-right", dy: -14 }) ||
    null,
    outlineMark(window),
  ];
}

/** The map of a field: within a window if one is given, and about `centre` if that is. */
export function fieldPanel(
  field: Field,
  { points }: Context,
  options: { window?: Window; centre?: number } = {},
): Panel {
  const { window = points?.window, centre } = options;
  const { values, labels, period } = field;
  const label = axisLabel(field.name, field.valueUnit);
  const [low, high] = extent(values);
  let color: PlotSpec["color"] = {
    type: "linear",
    scheme: "viridis",
    domain: low < high
      ? [low, high]
      : low === high
      ? [low - Math.abs(low || 1) / 2, low + Math.abs(low || 1) / 2]
      : [0, 1],
    label,
  };
  let valueOf = (cell: number): unknown => values[cell];
  if (labels) {
    const counts = new Map(Object.values(labels).map((name) => [name, 0]));
    for (const code of values) {
      if (!Number.isNaN(code)) counts.set(labels[code], counts.get(labels[code])! + 1);
    }
    const { domain, nameOf } = legendNames(counts);
    color = classColours(domain);
    valueOf = (cell) => Number.isNaN(values[cell]) ? undefined : nameOf(labels[values[cell]]);
  } else if (period) {
    const range = ["#e8e4e8", "#5f82bd", "#2f1436", "#b4594f", "#e8e4e8"];
    color = { type: "linear", range, domain: range.map((_, i) => period * i / 4), label };
    valueOf = (cell) => (values[cell] % period + period) % period;
  } else if (centre !== undefined) {
    const reach = Math.max(high - centre, centre - low) || 1;
    color = { type: "linear", scheme: "burd", domain: [centre - reach, centre + reach], label };
  }
  return mapPanel(window ?? field, [
    imageMark(field, valueOf, window),
    window ? outlineMark(window) : Plot.frame({ strokeWidth: 0.8 }),
    points && overlay(points),
  ], color);
}
