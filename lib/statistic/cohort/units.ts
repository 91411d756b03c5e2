// From images to the units of an analysis: subjects, or a subject under one condition.
import { checkTrait } from "../../pattern/cohort/traits.ts";
import { counted, listed, shown } from "../../value/format.ts";
import type { Row } from "../../value/kind.ts";
import { type Warning, warning, warningsOf } from "../../value/warning.ts";
import type { CohortCurves, ImageCurves } from "./curves.ts";
import type { WeightedCurve } from "./image_curves.ts";
import { quantile } from "../../numeric/summaries.ts";

/** The pooled images of one subject in one group. */
export interface Unit extends WeightedCurve {
  readonly subject: string;
  /** The value of the trait that makes the groups, or "all" if there is none. */
  readonly group: NonNullable<Row[string]>;
  readonly images: readonly ImageCurves[];
}

/** Curves pooled as a ratio of sums: each value counts by its own denominator. */
export function pooled(curves: readonly WeightedCurve[]): WeightedCurve {
  const [value, theoretical, weight] = [0, 1, 2].map(() =>
    new Float64Array(curves[0].value.length)
  );
  for (const curve of curves) {
    for (let place = 0; place < value.length; place++) {
      value[place] += curve.weight[place] * curve.value[place];
      theoretical[place] += curve.weight[place] * curve.theoretical[place];
      weight[place] += curve.weight[place];
    }
  }
  const divided = (total: number, place: number) => weight[place] > 0 ? total / weight[place] : 0;
  return { value: value.map(divided), theoretical: theoretical.map(divided), weight };
}

let collator: Intl.Collator | undefined;

/** Numbers by size, and text with the numbers in it by size, so that "day 2" is before "day 10". */
export function byValue(a: Row[string], b: Row[string]): number {
  if (typeof a === "number" && typeof b === "number") return a - b;
  return (collator ??= new Intl.Collator("en", { numeric: true })).compare(String(a), String(b));
}

/** The units, by subject and group. Images that lack the group or another `needed` trait are left out. */
export function unitsOf(
  action: string,
  { images }: CohortCurves,
  group: string | undefined,
  needed: readonly string[] = [],
): { units: Unit[]; warnings: Warning[] } {
  const traits = group === undefined ? needed : [group, ...needed];
  for (const name of traits) checkTrait(action, images, name);
  const lacks = (image: ImageCurves) =>
    traits.find((name) => (image.traits[name] ?? null) === null);
  const groupOf = (image: ImageCurves) => group === undefined ? "all" : image.traits[group]!;
  const kept = images.filter((image) => lacks(image) === undefined).sort((a, b) =>
    byValue(a.name, b.name)
  );
  const units = [
    ...Map.groupBy(kept, (image) => JSON.stringify([image.subject, groupOf(image)])).values(),
  ]
    .map((own) => ({
      subject: own[0].subject,
      group: groupOf(own[0]),
      images: own,
      ...pooled(own),
    }))
    .sort((a, b) => byValue(a.subject, b.subject) || byValue(a.group, b.group));
  const left = [...Map.groupBy(images, lacks)].flatMap(([trait, lacking]) =>
    trait === undefined ? [] : warning(
      "missing-values",
      `${shown(trait)} is missing for ${counted(lacking.length, "image")}, which ` +
        `${lacking.length === 1 ? "was" : "were"} left out. The subjects: ${
          listed([...new Set(lacking.map(({ subject }) => subject))])
        }`,
    )
  );
  return { units, warnings: warningsOf(left) };
}

/** A unit with less than this share of the typical weight counts in proportion to its weight. */
const SPARSE = 1 / 4;

/**
 * What is known of the precision of each unit's value at one place. A ratio of counts has at least
 * the Poisson variance of its numerator, which is its `noise`. Its `variance` adds the spread between
 * units (DerSimonian and Laird 1986). Of other statistics less is known, so all units count alike,
 * except that a few sparse ones may not drown the rest. A unit without a value has infinite variance.
 */
export function precisionAt(
  units: readonly WeightedCurve[],
  place: number,
  isRatioOfCounts: boolean,
): { noise: Float64Array; variance: Float64Array } {
  const noise = new Float64Array(units.length);
  if (!isRatioOfCounts) {
    const weights = Float64Array.from(units, ({ weight }) => weight[place]);
    const enough = SPARSE * quantile(weights.filter((weight) => weight > 0).sort(), 0.5);
    return {
      noise,
      variance: weights.map((weight) => weight > 0 ? Math.max(1, enough / weight) : Infinity),
    };
  }
  const variance = new Float64Array(units.length).fill(Infinity);
  let present = 0;
  let expected = 0;
  let squares = 0;
  let found = 0;
  for (const { value, weight } of units) {
    if (weight[place] > 0) present++;
    expected += weight[place];
    squares += weight[place] ** 2;
    found += weight[place] * value[place];
  }
  // Half a pair keeps the noise above 0 where no pair was found at all.
  const ratio = (found + 0.5) / expected;
  let scatter = 0;
  for (const { value, weight } of units) {
    scatter += weight[place] * (value[place] - found / expected) ** 2;
  }
  const between = present < 2
    ? 0
    : Math.max(0, (scatter - (present - 1) * ratio) / (expected - squares / expected)) || 0;
  units.forEach(({ weight }, u) => {
    if (weight[place] === 0) return;
    noise[u] = ratio / weight[place];
    variance[u] = noise[u] + between;
  });
  return { noise, variance };
}
