// Events in space and time whose interaction is known, for the validation page and the tests.
import {
  type Pattern,
  pattern,
  polygon,
  simulateSpaceTimeClusters,
  simulateThomas,
} from "../mod.ts";

export const REGION = polygon([[0, 0], [1, 0], [1, 0.6], [0.6, 0.6], [0.6, 1], [0, 1]]);
const DAYS = 730;

/** The rate over two years, as a share of its peak. */
export function season(day: number): number {
  return Math.exp(1.5 * (Math.cos(2 * Math.PI * (day - 200) / 365) - 1));
}

/**
 * About 150 events that cluster in space and follow the seasons, on whole days. If `planted`, about 40
 * more come in small outbreaks.
 */
export function seasonalEvents(random: () => number, planted: boolean): Pattern {
  const seed = Math.floor(1e9 * random());
  const { x, y } = simulateThomas(REGION, {
    parentIntensity: 25,
    intensity: 180,
    sigma: 0.04,
    seed,
  });
  const rows = Array.from(x, (_, i) => {
    let day = Math.floor(DAYS * random());
    while (random() > season(day)) day = Math.floor(DAYS * random());
    return { x: x[i], y: y[i], day };
  });
  if (planted) {
    const clusters = { parentIntensity: 24 / DAYS, clusterSize: 2, sigma: 0.02, timeSigma: 3 };
    const { x, y, columns } = simulateSpaceTimeClusters(REGION, {
      period: [0, DAYS],
      ...clusters,
      seed,
    });
    rows.push(
      ...Array.from(
        x,
        (_, i) => ({ x: x[i], y: y[i], day: Math.floor(columns!.time[i] as number) }),
      ),
    );
  }
  return pattern(rows, REGION);
}
