// Synthetic slides of tissue, with one point for each unit of area.
import { createRandom } from "../lib/numeric/random.ts";
import { containment } from "../lib/geometry/contains.ts";
import {
  type Field,
  field,
  type Pattern,
  pattern,
  polygon,
  rectangle,
  type Window,
} from "../mod.ts";

export interface Slide {
  readonly count: number;
  readonly types: number;
  /** Clumps ten times as dense as the mean, in an outline of 10,000 vertices. */
  readonly hard?: boolean;
}

const CLUMP = 500;
const CLUMP_SIGMA = 2;

function outline(area: number): Window {
  const ring = Array.from({ length: 10_000 }, (_, k): [number, number] => {
    const angle = 2 * Math.PI * k / 10_000;
    const reach = 1 + 0.12 * Math.cos(3 * angle) + 0.06 * Math.sin(7 * angle) +
      0.01 * Math.sin(211 * angle);
    return [reach * Math.cos(angle), reach * Math.sin(angle)];
  });
  const scale = Math.sqrt(area / polygon(ring).area);
  return polygon(ring.map(([x, y]): [number, number] => [scale * x, scale * y]));
}

export function slide({ count, types, hard }: Slide): Pattern {
  const side = Math.sqrt(count);
  const window = hard ? outline(count) : rectangle({ x: [0, side], y: [0, side] });
  const random = createRandom(1);
  const contains = containment(window);
  const x = new Float64Array(count);
  const y = new Float64Array(count);
  const type = new Array<string>(count);
  const names = Array.from({ length: types }, (_, k) => `type ${k}`);
  const anyName = () => names[Math.floor(types * random())];
  for (let i = 0; i < count;) {
    const [u, v] = [window.x, window.y].map(([low, high]) => low + (high - low) * random());
    const usual = anyName();
    for (let k = 0; k < (hard ? CLUMP : 1) && i < count; k++) {
      const away = hard ? CLUMP_SIGMA * Math.sqrt(-2 * Math.log(1 - random())) : 0;
      const angle = 2 * Math.PI * random();
      x[i] = u + away * Math.cos(angle);
      y[i] = v + away * Math.sin(angle);
      if (contains(x[i], y[i])) type[i++] = random() < 0.5 ? usual : anyName();
    }
  }
  return pattern({ x, y, type }, window);
}

/** Waves and noise, with four cells for each point: 2,000 × 2,000 for a million. */
export function stain({ window, x: { length } }: Pattern, seed: number): Field {
  const n = Math.round(2 * Math.sqrt(length));
  const random = createRandom(seed);
  const values = new Float64Array(n * n);
  const [across, up] = [0, 1].map(() => {
    const waves = Array.from({ length: 6 }, () => [0.2 * random(), 7 * random()]);
    return new Float64Array(n).map((_, i) =>
      waves.reduce((total, [rate, phase]) => total + Math.sin(rate * i + phase), 0)
    );
  });
  for (let cell = 0; cell < n * n; cell++) {
    values[cell] = across[cell % n] * up[Math.floor(cell / n)] + random();
  }
  return field({ x: window.x, y: window.y, nx: n, ny: n, values });
}
