// Random labelling: the points of two types keep their places and columns, and swap their types.
import { shuffle } from "../../numeric/random.ts";
import { combinePatterns } from "../../pattern/edit/combine_patterns.ts";
import { makePattern, type Pattern, select } from "../../pattern/pattern.ts";
import { isCustom } from "../../statistic/custom.ts";
import { patternOf } from "../../statistic/pairs/weighting.ts";
import type { SummaryCurve } from "../../statistic/statistic.ts";
import { coded } from "../../value/error.ts";
import { canonicalOrder, inCanonicalOrder, type NullModelDefinition } from "./null_model.ts";

type Drawing = ReturnType<NullModelDefinition["prepare"]>;

export const labelling: NullModelDefinition = {
  describe: () => "random labelling",
  prepare({ inputs, curves }) {
    const [a, b] = inputs.map(patternOf);
    if (b) return betweenTwo(a, b);

    if (a.type && curves.every(seesTypes)) return withinOne(a);
    throw coded(
      "not-applicable",
      new RangeError(
        "Cannot run the envelope test: random labelling needs two types. Pass a crossK or a " +
          "crossPairCorrelation, or a pattern with types and a statistic of your own",
      ),
    );
  },
};

/** Whether a curve of one pattern can depend on the types of its points. */
export function seesTypes(curve: SummaryCurve): boolean {
  return isCustom(curve) || ("mark" in curve.options && curve.options.mark === "type");
}

function betweenTwo(a: Pattern, b: Pattern): Drawing {
  const pooled = combinePatterns({ a, b });
  const sorted = canonicalOrder(pooled);
  const types = [a, b].map((points) => points.type && inCanonicalOrder(points).type);
  return ({ random }) => {
    const order = sorted.slice();
    shuffle(random, order);
    const parts = [order.slice(0, a.x.length), order.slice(a.x.length)];
    return {
      patterns: parts.map((part, k) => {
        const { type: _, ...points } = select(pooled, part);
        return makePattern({ ...points, ...types[k] && { type: types[k] } });
      }),
    };
  };
}

function withinOne(points: Pattern): Drawing {
  const sorted = inCanonicalOrder(points);
  return ({ random }) => {
    const type = sorted.type!.slice();
    shuffle(random, type);
    return { patterns: [makePattern({ ...sorted, type })] };
  };
}
