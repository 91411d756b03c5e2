import type { Value } from "../value/kind.ts";
import type { PlotLibrary, PlotSpec } from "./library.ts";

/** A chart of your own: a function from Observable Plot to the options of `Plot.plot`. */
export type CustomChart = (Plot: PlotLibrary) => PlotSpec;

/** What can be drawn. An array is drawn as panels, and so is a record, under its names. A record of curves shares one panel, unless `columns` is given. */
export type Plottable =
  | Value
  | CustomChart
  | readonly (Value | CustomChart)[]
  | Readonly<Record<string, Value | CustomChart>>;

/** Options of {@linkcode plot}: these, and those of `Plot.plot`, such as `x`, `y` and `color`. */
export interface PlotOptions extends Omit<PlotSpec, "marks" | "title" | "subtitle" | "width"> {
  /** The heading. Default: a description of the value. */
  readonly title?: string;
  /** The line below the heading. */
  readonly subtitle?: string;
  /** The width in pixels. Default: 720. */
  readonly width?: number;
  /** The number of panels in a row. */
  readonly columns?: number;
  /** The figure brings its own ground, so either theme reads on any page. Default: "light". */
  readonly theme?: "light" | "dark";
  /** Points to draw over a map. */
  readonly points?: Value;
  /** For a pattern: a column of amounts, to which the areas of the dots are in proportion. */
  readonly sizeBy?: string;
  /** For a pattern: a column of numbers or text, or "type", which colours the dots. */
  readonly colourBy?: string;
  /** For a pattern: the type or types that stand out. The others are drawn faintly behind them. */
  readonly highlight?: string | readonly string[];
  /** Marks to draw on top, or a function that makes them from Observable Plot. */
  readonly marks?: PlotSpec["marks"] | ((Plot: PlotLibrary) => PlotSpec["marks"]);
}

/** One thing to draw, and the name that the user gave it. */
export type Item = readonly [name: string | undefined, value: Value | CustomChart];
