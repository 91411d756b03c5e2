// Slides on which colocation is measured: given positions, with labels whose truth is known.
import { createRandom, type Random } from "../lib/numeric/random.ts";
import { permuter, stratumCodes } from "../lib/pattern/strata.ts";
import { type PlantedType, plantTypes } from "../lib/simulate/tissue/plant_types.ts";
import type { Pattern } from "../mod.ts";

/** The slide's own labels, shuffled over all cells or within the classes of a column. */
export function shuffled(cells: Pattern, seed: number, within?: string): Pattern {
  const permutation = permuter(cells, stratumCodes("shuffle", cells, within), [])(
    createRandom(seed),
  );
  return { ...cells, type: Array.from(permutation, (i) => cells.type![i]) };
}

/** New types on the slide's positions. The cells that are left are "other". */
export function planted(cells: Pattern, types: Record<string, PlantedType>, seed: number): Pattern {
  const bed = { ...cells, compartments: { all: [...cells.x.keys()] } };
  const labels = plantTypes("plant the types", bed, types, createRandom(seed));
  return { ...cells, type: labels.map((label) => label ?? "other") };
}

/**
 * Types "0", "1" and so on, each with odds against "other" that follow a Gaussian field of its own,
 * of variance 1 and with the correlation exp(−d² / (2·scale²)).
 */
export function patchy(
  cells: Pattern,
  types: number,
  share: number,
  scale: number,
  seed: number,
): Pattern {
  const random = createRandom(seed);
  const fields = Array.from({ length: types }, () => waves(scale, random));
  const typical = share / (1 - types * share) / Math.exp(0.5);
  const type = Array.from(cells.x, (x, i) => {
    const odds = fields.map((field) => typical * Math.exp(field(x, cells.y[i])));
    let left = random() * odds.reduce((a, b) => a + b, 1);
    const drawn = odds.findIndex((own) => (left -= own) < 0);
    return drawn < 0 ? "other" : String(drawn);
  });
  return { ...cells, type };
}

const WAVES = 40;

function waves(scale: number, random: Random): (x: number, y: number) => number {
  const terms = Array.from({ length: WAVES }, () => {
    const rate = Math.sqrt(-2 * Math.log(1 - random())) / scale;
    const angle = 2 * Math.PI * random();
    return { u: rate * Math.cos(angle), v: rate * Math.sin(angle), phase: 2 * Math.PI * random() };
  });
  return (x, y) =>
    Math.sqrt(2 / WAVES) *
    terms.reduce((sum, { u, v, phase }) => sum + Math.cos(u * x + v * y + phase), 0);
}
