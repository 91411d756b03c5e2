import type { Value } from "../value/kind.ts";
import { viewOf } from "../value/kind.ts";
import {
  check,
  checkOptions,
  count,
  either,
  listOf,
  oneOf,
  positive,
  record,
  type Rule,
  text,
} from "../value/check.ts";
import { shown } from "../value/format.ts";
import type { PlotSpec } from "./library.ts";
import { coded } from "../value/error.ts";
import type { Item, PlotOptions, Plottable } from "./options.ts";

/** A figure. As the last value of a Jupyter cell, it shows itself. */
export interface Figure {
  /** The figure as an SVG document. */
  svg(): Promise<string>;
  /** The figure as a PNG file, with `scale` pixels for each of the SVG's. Default: 2. */
  png(scale?: number): Promise<Uint8Array>;
  /**
   * Writes a .svg or .png file, and makes its folder if need be. A PNG has `dpi` pixels for every 96
   * of the SVG's, and records that resolution if it is given. Default: 192.
   */
  save(path: string | URL, options?: { readonly dpi?: number }): Promise<void>;
  /** The marks and scales of each panel, as options of `Plot.plot`, to build on. */
  panels(): Promise<PlotSpec[]>;
}

/** The size of a pixel in SVG and CSS. */
const PIXELS_PER_INCH = 96;

const PLOT_OPTIONS =
  ("x y r fx fy color opacity symbol length facet projection height aspectRatio margin marginTop " +
    "marginRight marginBottom marginLeft inset insetTop insetRight insetBottom insetLeft grid axis label nice zero round " +
    "clamp align padding clip style className caption ariaLabel ariaDescription marks").split(" ");
const anything: Rule = { expected: "anything", accepts: () => true };
const rules: Record<string, Rule> = {
  ...Object.fromEntries(PLOT_OPTIONS.map((name) => [name, anything])),
  title: text,
  subtitle: text,
  width: positive,
  columns: count,
  sizeBy: text,
  colourBy: text,
  highlight: either(text, listOf(text)),
  theme: oneOf("light", "dark"),
  points: { expected: "a pattern", accepts: (value) => (value as Value)?.kind === "pattern" },
};

/**
 * The figure that a statistician expects of a value. Observable Plot loads only when the figure is
 * shown or saved.
 *
 * @example
 * ```ts
 * import { loadBci, plot } from "../../mod.ts";
 * const { trees, elevation, gradient } = await loadBci();
 * await plot(elevation, { points: trees }).svg();
 * await plot({ elevation, gradient }, { theme: "dark" }).svg();
 * await plot(trees, { marks: (Plot) => [Plot.ruleX([500])] }).svg();
 * ```
 */
export function plot(value: Plottable, options: PlotOptions = {}): Figure {
  checkOptions("plot", options, rules);
  const items = itemsOf(value);
  const renderer = () => import("./render.ts");
  const svg = async () => (await renderer()).toSvg(items, options);
  const png = async (scale = 2) => {
    check("draw a PNG", "the scale", scale, positive);
    return await (await import("./png.ts")).toPng(await svg(), scale);
  };
  const figure: Figure = {
    svg,
    png,
    panels: async () => (await renderer()).toSpecs(items, options),
    async save(path, saveOptions = {}) {
      const extension = /\.(svg|png)$/i.exec(String(path))?.[1].toLowerCase();
      if (!extension) {
        throw coded(
          "unsupported-format",
          new TypeError(
            `Cannot save the figure as ${shown(String(path))}: end the name with .svg or .png`,
          ),
        );
      }
      checkOptions(
        `save the figure as ${extension.toUpperCase()}`,
        saveOptions,
        extension === "png" ? { dpi: positive } : {},
      );
      const { dpi } = saveOptions;
      const { writeFile } = await import("../io/write_file.ts");
      if (extension === "svg") return await writeFile(path, await svg());
      const { withResolution } = await import("./png.ts");
      await writeFile(
        path,
        dpi ? withResolution(await png(dpi / PIXELS_PER_INCH), dpi) : await png(),
      );
    },
  };
  return Object.defineProperties(figure, {
    [Symbol.for("Deno.customInspect")]: {
      value: () => 'Figure: show it in Jupyter, or call .save("figure.png")',
    },
    // JupyterLab prefers the SVG, but shows only the PNG until the notebook is trusted.
    [Symbol.for("Jupyter.display")]: {
      value: async () => ({
        "image/svg+xml": await svg(),
        "image/png": (await png(1)).toBase64(),
        "text/plain": "Figure",
      }),
    },
  });
}

function itemsOf(value: Plottable): Item[] {
  const drawable = (item: unknown) => typeof item === "function" || viewOf(item) !== undefined;
  const items = drawable(value) || !record.accepts(value)
    ? [[undefined, value]]
    : Array.isArray(value)
    ? value.map((item) => [undefined, item])
    : Object.entries(value);
  const stranger = items.find(([, item]) => !drawable(item));
  if (!stranger && items.length > 0) return items as unknown as Item[];
  throw coded(
    "bad-argument",
    new TypeError(
      `Cannot plot ${shown(stranger ? stranger[1] : value)}: pass a Stipple value, or an ` +
        "array or a record of them",
    ),
  );
}
