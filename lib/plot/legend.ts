import { ticks } from "npm:d3-array@3.2.5";
import { formatNumber } from "../value/format.ts";
import type { Theme } from "./chart.ts";
import type { Plot } from "./library.ts";
import { element, label, textWidth } from "./svg.ts";

/** Markup that starts at the origin, and how far down it reaches. */
export interface Block {
  readonly height: number;
  readonly markup: string;
}

/** Swatches for classes, or a ramp for numbers. */
export function legendOf(
  scale: Plot.Scale | undefined,
  name: string | undefined,
  width: number,
  theme: Theme,
): Block {
  if (!scale?.domain || scale.type === "identity") return { height: 0, markup: "" };
  return scale.type === "ordinal"
    ? swatches(scale, width)
    : ramp(scale, name, Math.min(width - 30, 300), theme);
}

function swatches(scale: Plot.Scale, width: number): Block {
  let x = 0;
  let y = 6;
  let markup = "";
  for (const value of scale.domain!) {
    const name = String(value).length > 40 ? `${String(value).slice(0, 39)}…` : String(value);
    const needed = textWidth(name) + 28;
    if (x > 0 && x + needed - 12 > width) [x, y] = [0, y + 17];
    markup += element("rect", { x, y, width: 11, height: 11, rx: 2, fill: scale.apply(value) }) +
      label(name, x + 15, y + 10);
    x += needed;
  }
  return { height: y + 15, markup };
}

const STEPS = 64;

function ramp(scale: Plot.Scale, name: string | undefined, width: number, theme: Theme): Block {
  const domain = [...scale.domain!] as number[];
  const low = domain[0];
  const high = domain.at(-1)!;
  const left = 14;
  // A narrow range of ratios is marked at powers of 2.
  const base = high / low >= 4 && high / low < 100 ? 2 : 10;
  const [to, from] = scale.type === "log"
    ? [base === 2 ? Math.log2 : Math.log10, (t: number) => base ** t]
    : [Number, Number];
  const steps = Array.from({ length: STEPS }, (_, i) =>
    element("rect", {
      x: left + width * i / STEPS,
      y: 21,
      width: width / STEPS + 0.6,
      height: 9,
      fill: scale.apply(from(to(low) + (to(high) - to(low)) * (i + 0.5) / STEPS)),
    }));
  const marks = ticks(to(low), to(high), Math.max(2, Math.floor(width / 75))).map(
    (even: number) => {
      // Over several powers of ten, even steps in the logarithm are moved to round values.
      const isWide = scale.type === "log" && high >= 100 * low * (1 - 1e-9);
      const tick = isWide ? to(Number(from(even).toPrecision(1))) : even;
      const x = left + width * ((tick - to(low)) / (to(high) - to(low)) || 0);
      return element("path", { d: `M${x},21v13`, stroke: theme.ink }) +
        label(formatNumber(from(tick)).replace("-", "−"), x, 45, { "text-anchor": "middle" });
    },
  );
  return { height: 49, markup: label(name ?? "", left, 15) + steps.join("") + marks.join("") };
}
