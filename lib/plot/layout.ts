// Plot puts titles and legends in HTML around its SVG. We lay them out in one SVG, which can be saved.
import { DOMParser } from "npm:linkedom@0.18.15";
import { type Chart, classColours, type Panel, type Theme } from "./chart.ts";
import { type Block, legendOf } from "./legend.ts";
import { Plot } from "./library.ts";
import { element, FONT_SIZE, label, type Node, serialised, wrapped } from "./svg.ts";

const PADDING = 14;
const GAP = 12;
const TALLEST = 520;

const blankPage = () =>
  new DOMParser().parseFromString("<html></html>", "text/html") as unknown as Panel["document"];

function heading(
  text: string | undefined,
  width: number,
  size: number,
  attributes: Record<string, string>,
): Block {
  const lines = wrapped(text ?? "", width, attributes["font-weight"] ? size * 1.12 : size);
  const leading = size + 5;
  return {
    height: lines.length * leading,
    markup: lines.map((line, i) =>
      label(line, 0, size + i * leading, { "font-size": size, ...attributes })
    ).join(""),
  };
}

function moved(x: number, y: number, markup: string): string {
  return element("g", { transform: `translate(${x},${y})` }, markup);
}

function stacked(blocks: readonly Block[]): Block {
  let height = 0;
  let markup = "";
  for (const block of blocks.filter((block) => block.height > 0)) {
    markup += moved(0, height, block.markup);
    height += block.height;
  }
  return { height, markup };
}

function drawn(
  { title, subtitle: _, caption: __, shape, ...spec }: Panel,
  room: number,
  theme: Theme,
): Record<"title" | "legend" | "axes", Block> {
  const { marginLeft = 56, marginRight = 18, marginTop = 26, marginBottom = 38 } = spec;
  const across = marginLeft + marginRight;
  const down = marginTop + marginBottom;
  // A tall map gives up width to keep its aspect.
  const frame = Math.min(
    room - across,
    shape ? ((spec.height ?? TALLEST) - down) / shape : Infinity,
  );
  const height = shape
    ? frame * shape + down
    : spec.height ?? Math.max(200, Math.min(360, room * 0.72));
  const color = spec.color?.range || spec.color?.scheme
    ? spec.color
    : { ...spec.color, ...defaultColours(spec) };
  const svg = Plot.plot({
    ...{ marginLeft, marginRight, marginTop, marginBottom, ...spec, width: frame + across, height },
    x: { labelAnchor: "center", labelArrow: "none", ...spec.x },
    y: { labelArrow: "none", ...spec.y },
    color: { ...color, legend: false },
    figure: false,
    document: blankPage(),
  });
  return {
    title: heading(title, room, 12, { "font-weight": "bold" }),
    legend: legendOf(
      spec.color?.legend === false ? undefined : svg.scale("color"),
      spec.color?.label ?? undefined,
      room,
      theme,
    ),
    axes: {
      height,
      markup: element("g", { "text-anchor": "middle" }, serialised(svg as unknown as Node)),
    },
  };
}

/** Plot's own default schemes are not safe for the colour-blind. */
function defaultColours(spec: Panel): Panel["color"] {
  const { type, domain = [] } = Plot.plot({ ...spec, document: blankPage() }).scale("color") ?? {};
  if (type === undefined || type === "identity") return {};
  return type === "ordinal"
    ? { range: classColours([...domain])!.range }
    : { scheme: type.startsWith("diverging") ? "burd" : "viridis" };
}

/** A chart as an SVG document. */
export function layOut(
  {
    title,
    subtitle,
    panels,
    width = 720,
    columns = Math.min(panels.length, panels.length % 3 ? 2 : 3),
  }: Chart,
  theme: Theme,
): string {
  const inner = width - 2 * PADDING;
  const room = (inner - GAP * (columns - 1)) / columns;
  const parts = panels.map((panel) => drawn(panel, room, theme));
  const blocks = [
    heading(title, inner, 15, { "font-weight": "bold" }),
    heading(subtitle, inner, 12, { fill: theme.muted }),
  ];
  // Panels that would all repeat one legend share it.
  const shared = parts.length > 1 &&
    parts.every(({ legend }) => legend.markup === parts[0].legend.markup);
  if (shared) blocks.push(drawn(panels[0], inner, theme).legend);
  for (let first = 0; first < parts.length; first += columns) {
    if (first > 0 || title) blocks.push({ height: 6, markup: "" });
    const row = parts.slice(first, first + columns);
    for (const part of shared ? ["title", "axes"] as const : ["title", "legend", "axes"] as const) {
      blocks.push({
        height: Math.max(...row.map((panel) => panel[part].height)),
        markup: row.map((panel, i) => moved(i * (room + GAP), 0, panel[part].markup)).join(""),
      });
    }
  }
  const body = stacked(blocks);
  const height = Math.ceil(body.height + 2 * PADDING);
  return element(
    "svg",
    {
      xmlns: "http://www.w3.org/2000/svg",
      width,
      height,
      viewBox: `0 0 ${width} ${height}`,
      role: "img",
      "aria-label": title,
      "font-family": "DejaVu Sans, Verdana, sans-serif",
      "font-size": FONT_SIZE,
      color: theme.ink,
      fill: "currentColor",
    },
    element("rect", { width, height, rx: 4, fill: theme.ground }),
    moved(PADDING, PADDING, body.markup),
  );
}
