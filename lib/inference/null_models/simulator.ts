// A null model of the user's own.
import { sameWindow } from "../../geometry/window.ts";
import type { Replicate } from "../../parallel/task.ts";
import { splitByType } from "../../pattern/edit/split_by_type.ts";
import { aPattern, type Pattern } from "../../pattern/pattern.ts";
import { patternOf } from "../../statistic/pairs/weighting.ts";
import { coded } from "../../value/error.ts";
import { shown } from "../../value/format.ts";
import type { NullModelDefinition } from "./null_model.ts";

/** Simulates under the null hypothesis. For a cross statistic it gives two patterns, or one of two types. */
export type Simulator = (replicate: Replicate) => Pattern | readonly [Pattern, Pattern];

export function simulatorModel(simulate: Simulator): NullModelDefinition {
  return {
    describe: () => "the given model",
    prepare: ({ inputs }) => (replicate) => {
      const given = simulate(replicate);
      const patterns = inputs.length === 2 && aPattern.accepts(given)
        ? Object.values(splitByType(given as Pattern))
        : [given].flat();
      if (patterns.length !== inputs.length || !patterns.every(aPattern.accepts)) {
        const wanted = inputs.length === 2 ? "two patterns, or one with two types" : "a pattern";
        throw coded(
          "bad-simulator",
          new TypeError(`the simulator returned ${shown(given)}, in place of ${wanted}`),
        );
      }
      if (!patterns.every(({ window }) => sameWindow(window, patternOf(inputs[0]).window))) {
        throw coded(
          "different-windows",
          new RangeError("the simulator's window is not that of the data"),
        );
      }
      return { patterns };
    },
  };
}
