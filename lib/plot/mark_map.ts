// A map of points whose size or colour shows a column.
import { extent } from "../numeric/summaries.ts";
import { checkAmounts, completePoints, markValues } from "../pattern/marks.ts";
import { type Column, type Pattern, typeCounts } from "../pattern/pattern.ts";
import { columnNamed } from "../pattern/strata.ts";
import { counted, formatNumber } from "../value/format.ts";
import {
  type Chart,
  classColours,
  type Context,
  indices,
  type Panel,
  type Theme,
} from "./chart.ts";
import { Plot } from "./library.ts";
import { dotRadius, legendNames, mapPanel, MOST_DOTS, outlineMark, pixels } from "./maps.ts";
import { textWidth } from "./svg.ts";

const ACTION = "map the marks";

export function markMap(all: Pattern, { theme, sizeBy, colourBy }: Context): Chart {
  const names = [sizeBy, colourBy].filter((name) => name !== undefined);
  const points = completePoints(ACTION, all, names);
  const { x, y, window } = points;
  const colours = colourBy === undefined
    ? undefined
    : coloursOf(colourBy, columnNamed(ACTION, points, colourBy));
  const fill = colours ? { value: colours.of, scale: "color" as const } : theme.main;
  const every = sizeBy === undefined ? 1 : Math.ceil(x.length / MOST_DOTS);
  const shown = indices(x).filter((i) => i % every === 0);
  const place = { x: (i: number) => x[i], y: (i: number) => y[i] };
  const notes = [
    x.length < all.x.length &&
    `${counted(all.x.length - x.length, "point")} without a value not shown`,
    every > 1 && `1 in ${every} points shown`,
  ].filter(Boolean).join("; ");
  const chart = (panel: Panel): Chart => ({
    title: `${counted(all.x.length, "point")}, by ${[...new Set(names)].join(" and ")}`,
    subtitle: notes,
    panels: [panel],
  });
  if (sizeBy === undefined) {
    const dots = x.length > MOST_DOTS
      ? pixels(points, colours!.of)
      : Plot.dot(shown, { ...place, r: 1.3 * dotRadius(x.length), fill });
    return chart(mapPanel(window, [dots, outlineMark(window)], colours!.scale));
  }
  const sizes = markValues(ACTION, points, sizeBy);
  checkAmounts(ACTION, sizeBy, sizes, "Show it by colourBy");
  const largest = extent(sizes)[1];
  const widest = 3.3 * dotRadius(shown.length);
  const dots = Plot.dot(shown, {
    ...place,
    r: (i) => sizes[i],
    fill,
    fillOpacity: 0.75,
    stroke: theme.ground,
    strokeWidth: 0.4,
  });
  const marks = [dots, outlineMark(window), sizeLegend(sizeBy, largest, widest, theme)];
  return chart({
    ...mapPanel(window, marks, colours?.scale),
    marginTop: 52,
    r: { type: "sqrt", domain: [0, largest], range: [0, widest] },
  });
}

function coloursOf(
  name: string,
  column: Column,
): { scale: Panel["color"]; of(i: number): string | number } {
  if (column instanceof Float64Array) {
    const [low, high] = extent(column);
    const domain = low < high ? [low, high] : [low - 1, high + 1];
    return {
      scale: { type: "linear", scheme: "viridis", domain, label: name },
      of: (i) => column[i],
    };
  }
  const { domain, nameOf } = legendNames(typeCounts(column));
  return { scale: classColours(domain, name), of: (i) => nameOf(column[i]) };
}

/** A row of circles above the map, at round values. The area of a circle is in proportion to its value. */
function sizeLegend(name: string, largest: number, widest: number, theme: Theme): Plot.Markish {
  const power = 10 ** Math.floor(Math.log10(largest));
  const top = power * [5, 2, 1].find((factor) => factor * power <= largest * (1 + 1e-9))!;
  const row = { frameAnchor: "top-left", dy: -22 } as const;
  const words = { ...row, lineAnchor: "middle" } as const;
  let dx = textWidth(name) + 14;
  const keys = [top / 10, top / 2, top].map((value) => {
    const r = widest * Math.sqrt(value / largest);
    const label = formatNumber(value);
    const key = [
      Plot.dot([0], {
        ...row,
        dx: dx + r,
        r,
        fill: theme.shade,
        stroke: theme.muted,
        strokeWidth: 0.8,
      }),
      Plot.text([label], { ...words, dx: dx + 2 * r + 4 }),
    ];
    dx += 2 * r + textWidth(label) + 18;
    return key;
  });
  return [Plot.text([name], words), keys];
}
