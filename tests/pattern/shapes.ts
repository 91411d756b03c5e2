// Shapes of tissue whose areas are known, in a square of side 1,000.
import { polygon } from "../../mod.ts";

const disc = (x: number, y: number, radius: number) =>
  Array.from({ length: 120 }, (_, k) => [
    x + radius * Math.cos(Math.PI * k / 60),
    y + radius * Math.sin(Math.PI * k / 60),
  ]);

export const SHAPES = {
  "square": polygon([[0, 0], [1000, 0], [1000, 1000], [0, 1000]]),
  "ring": polygon([disc(500, 500, 500), disc(500, 500, 250)]),
  "L": polygon([[0, 0], [1000, 0], [1000, 400], [400, 400], [400, 1000], [0, 1000]]),
  "three holes": polygon([
    disc(500, 500, 500),
    disc(300, 400, 120),
    disc(700, 400, 100),
    disc(500, 750, 90),
  ]),
  "four fragments, one with a hole": polygon([
    disc(300, 300, 300),
    disc(300, 300, 100),
    disc(830, 250, 140),
    disc(750, 780, 220),
    disc(200, 850, 120),
  ]),
};
