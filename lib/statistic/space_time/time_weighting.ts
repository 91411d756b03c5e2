// The temporal half of a separable intensity. With f the density of the times, a pair at the lag u is
// divided globally by γ(u) = ∫ f(s)·f(s + u) ds, or locally by f at its two times and the overlap T − u.
import { normalCdf } from "../../numeric/distributions.ts";
import { gaussTransform } from "../../numeric/gauss/gauss_transform.ts";
import { dot, mean } from "../../numeric/summaries.ts";
import type { Times } from "../../pattern/time/times.ts";
import { coded } from "../../value/error.ts";

/** How the rate of events varies in time: not at all, by a kernel estimate, or as a known function, up to a factor. */
export type TimeIntensity = "constant" | "kernel" | ((time: number) => number);

export interface TimeWeighting {
  gamma(lag: number): number;
  /** 1/f of each event, for a local estimate with a rate that varies. */
  readonly local?: Float64Array;
  readonly bandwidth?: number;
}

const MOST_CELLS = 2048;

/** The rate on equal cells, as a multiple of its mean, and for a kernel estimate the part that is each event's own. */
interface Rate {
  readonly values: Float64Array;
  readonly own?: Float64Array;
  readonly bandwidth?: number;
}

export function timeWeighting(
  action: string,
  times: Times,
  choices: { intensity: TimeIntensity; bandwidth?: number; isLocal: boolean; leaveOut: boolean },
): TimeWeighting {
  const { t, start, duration, step } = times;
  const overlap = (lag: number) => (duration - lag) / duration ** 2;
  if (choices.intensity === "constant") return { gamma: overlap };
  const cells = step > 0 ? Math.min(MOST_CELLS, Math.round(duration / step)) : MOST_CELLS;
  const width = duration / cells;
  const cellOf = t.map((time) =>
    Math.min(cells - 1, Math.floor((time - start + step / 2) / width))
  );
  const centres = Float64Array.from({ length: cells }, (_, k) => (k + 0.5) * width);
  const { values, own, bandwidth } = choices.intensity === "kernel"
    ? kernelRate(cellOf, centres, duration, choices.bandwidth)
    : knownRate(
      action,
      centres.map((centre) =>
        (choices.intensity as (time: number) => number)(start - step / 2 + centre)
      ),
    );
  const left = choices.leaveOut ? own : undefined;
  if (choices.isLocal) {
    const local = cellOf.map((cell) => 1 / (values[cell] - (left?.[cell] ?? 0)));
    if (local.every((weight) => weight > 0 && weight < 1e9)) {
      return { gamma: overlap, local, bandwidth };
    }
    throw coded(
      "zero-intensity",
      new RangeError(
        `Cannot ${action}: the rate vanishes at the time of an event. Use weighting: "global", or a larger timeBandwidth`,
      ),
    );
  }
  const products = Float64Array.from({ length: cells }, (_, lag) => {
    const all = dot(values.subarray(lag), values.subarray(0, cells - lag)) / (cells - lag);
    if (!left) return all;
    // Each event's product with itself is a Gaussian of √2 times the bandwidth (Shaw et al. 2021, eq. 33).
    const itself = duration / t.length * Math.exp(-((lag * width / bandwidth!) ** 2) / 4) /
      (2 * Math.sqrt(Math.PI) * bandwidth!);
    return Math.max(0, all - itself) * t.length / (t.length - 1);
  });
  return {
    gamma(lag) {
      const below = Math.min(cells - 2, Math.floor(lag / width));
      return overlap(lag) *
        (products[below] + (lag / width - below) * (products[below + 1] - products[below]));
    },
    bandwidth,
  };
}

function knownRate(action: string, values: Float64Array): Rate {
  const average = mean(values);
  if (values.every((value) => value >= 0) && average > 0 && average < Infinity) {
    return { values: values.map((value) => value / average) };
  }
  throw coded(
    "negative-values",
    new RangeError(
      `Cannot ${action}: timeIntensity must give a finite rate of at least 0 throughout the period, and not only 0. Check the function`,
    ),
  );
}

/** A Gaussian kernel estimate, divided by the kernel's mass in the period. */
function kernelRate(
  cellOf: Float64Array,
  centres: Float64Array,
  duration: number,
  given?: number,
): Rate {
  const counts = new Float64Array(centres.length);
  for (const cell of cellOf) counts[cell]++;
  const peakAt = (bandwidth: number) =>
    duration / cellOf.length / (Math.sqrt(2 * Math.PI) * bandwidth);
  const sumsAt = (bandwidth: number) =>
    gaussTransform({
      sources: [centres],
      targets: [centres],
      weights: [counts],
      bandwidths: [bandwidth],
    })[0]
      .map((total) => Math.max(0, total) * peakAt(bandwidth));
  // As in the plane, Cronie and van Lieshout's bandwidth is that at which Σ 1/λ̂ reaches the period's length.
  let low = duration / centres.length;
  let high = duration;
  for (let halving = 0; given === undefined && halving < 12; halving++) {
    const middle = Math.sqrt(low * high);
    const covered = sumsAt(middle).reduce(
      (total, rate, k) => counts[k] > 0 ? total + counts[k] / rate : total,
      0,
    );
    if (covered < cellOf.length) low = middle;
    else high = middle;
  }
  const bandwidth = given === undefined ? high : Math.max(given, duration / centres.length);
  const mass = centres.map((centre) =>
    normalCdf((duration - centre) / bandwidth) - normalCdf(-centre / bandwidth)
  );
  return {
    values: sumsAt(bandwidth).map((rate, k) => rate / mass[k]),
    own: mass.map((share) => peakAt(bandwidth) / share),
    bandwidth,
  };
}
