import type { Pattern } from "../pattern/pattern.ts";
import type { Curve } from "../statistic/curve.ts";
import { formatNumber } from "../value/format.ts";
import { type Chart, type Context, type Panel, THEMES } from "./chart.ts";
import { chartOf } from "./chart_of.ts";
import { overlaidCurves } from "./curve_charts.ts";
import { layOut } from "./layout.ts";
import { Plot, type PlotSpec } from "./library.ts";
import type { Item, PlotOptions } from "./options.ts";

/** The user's name takes the place of a title, which for a test held its p-value. */
function withPValue([name, item]: Item): string {
  return "pValue" in item ? `${name}, p = ${formatNumber(item.pValue as number, 3)}` : name!;
}

/** One chart from all the items, with the user's options laid over each panel. */
function combined(items: readonly Item[], options: PlotOptions): Chart {
  const { title, subtitle, columns, theme = "light", points, marks, width, ...others } = options;
  const { sizeBy, colourBy, highlight, ...spec } = others;
  const context: Context = {
    theme: THEMES[theme],
    points: points as Pattern,
    sizeBy,
    colourBy,
    highlight: highlight === undefined ? undefined : [highlight].flat(),
  };
  const charts = items.map(([, item]): Chart =>
    typeof item === "function" ? { panels: [item(Plot) as Panel] } : chartOf(item, context)
  );
  const curves = items.filter(([name, item]) =>
    name !== undefined && (item as Curve).kind === "curve" &&
    (item as Curve).statistic === (items[0][1] as Curve).statistic
  );
  const overlaid = curves.length === items.length && columns === undefined;
  const chart: Chart = overlaid
    ? overlaidCurves(curves as [string, Curve][])
    : items.length === 1 && items[0][0] === undefined
    ? charts[0]
    : {
      panels: charts.flatMap(({ title, panels }, i) =>
        panels.map((panel) => ({
          ...panel,
          title: [items[i][0] === undefined ? title : withPValue(items[i]), panel.title].filter(
            Boolean,
          ).join(": "),
        }))
      ),
    };
  const own = (typeof marks === "function" ? marks(Plot) : marks) ?? [];
  const panels = chart.panels.map((panel): Panel => ({
    ...panel,
    ...spec,
    x: { ...panel.x, ...spec.x },
    y: { ...panel.y, ...spec.y },
    color: { ...panel.color, ...spec.color },
    marks: [...panel.marks ?? [], own],
  }));
  return {
    title: title ?? chart.title,
    subtitle: subtitle ?? chart.subtitle,
    columns: columns ?? chart.columns,
    width: width ?? chart.width,
    panels,
  };
}

export function toSpecs(items: readonly Item[], options: PlotOptions): PlotSpec[] {
  return combined(items, options).panels.map(({ shape: _, ...spec }) => spec);
}

export function toSvg(items: readonly Item[], options: PlotOptions): string {
  return layOut(combined(items, options), THEMES[options.theme ?? "light"]);
}
