// How often the warnings of the tests of pairs fire, where they should and where they should not.
//
//   deno run -A validation/pair_warnings.ts [replicates] [seed] [row …]
import * as stipple from "../mod.ts";
import type { Pattern, Value } from "../mod.ts";
import { createRandom, engineSeed, type Random } from "../lib/numeric/random.ts";
import {
  type Clustering,
  communityOf,
  gaussianLandscape,
  realLandscapes,
  RESPONSES,
  square,
} from "./habitats.ts";
import { printTable } from "./table.ts";

const { combinePatterns, relabel, splitByType } = stipple;
const bci = (await realLandscapes())["BCI elevation"];
const seedOf = (random: Random) => Math.floor(1e9 * random());
const landscapes = Array.from({ length: 40 }, (_, k) => gaussianLandscape(square, 9000 + k));

/** Two types, and the habitat that they may follow. */
interface Case {
  readonly a: Pattern;
  readonly b: Pattern;
  readonly habitat: readonly stipple.Field[];
}

type Maker = (random: Random) => Case;

function following(response: (z: number[]) => number, clustering: Clustering, share = 0): Maker {
  return (random) => {
    const landscape = landscapes[seedOf(random) % landscapes.length];
    const { species, attracted } = communityOf(landscape, response);
    const [a, b] = [0, 1].map(() => species(random, 400, clustering));
    return { a, b: attracted(random, b, a, share, 0.015), habitat: landscape.habitat };
  };
}

function dealtOut(cells: Pattern, random: Random): Case {
  const { a, b } = splitByType(relabel(cells, () => random() < 0.5 ? "a" : "b"));
  return { a, b, habitat: [] };
}

const niche = communityOf(bci, RESPONSES.humped);
const forest = communityOf(bci, RESPONSES.even);
const CASES: Record<string, Maker> = {
  "one log-linear habitat": following(RESPONSES["log-linear"], "none"),
  "one niche": following(RESPONSES.humped, "none"),
  "one niche in BCI's elevation": (random) => ({
    a: niche.species(random, 400, "none"),
    b: niche.species(random, 400, "none"),
    habitat: bci.habitat,
  }),
  "few juveniles within 8 m of adults": (random) => {
    const a = forest.species(random, 100, "none");
    const all = forest.species(random, 2000, "none");
    const b = stipple.thinByNeighbours(all, {
      near: a,
      radius: 8,
      retention: 0.05,
      seed: seedOf(random),
    });
    return { a, b, habitat: bci.habitat };
  },
  "a round tissue with a lumen": (random) => {
    const all = stipple.simulateBinomial(square, { count: 1500, seed: seedOf(random) });
    const inTissue = ({ x, y }: { x: number; y: number }) =>
      Math.abs(Math.hypot(x - 0.5, y - 0.5) - 0.33) < 0.17;
    return dealtOut(stipple.subset(all, inTissue), random);
  },
  "packed cells": (random) =>
    dealtOut(
      stipple.simulateMaternII(square, { intensity: 1000, radius: 0.016, seed: seedOf(random) }),
      random,
    ),
  "independent, Poisson": following(RESPONSES.even, "none"),
  "independent, clustered": following(RESPONSES.even, "thinned"),
  "a true attraction": following(RESPONSES.even, "none", 0.3),
  "a true attraction, clustered": following(RESPONSES.even, "thinned", 0.3),
  "one linear habitat": following(([z]) => Math.max(0, 1 + 0.35 * z), "none"),
};

const spectraOf = ({ a, b, habitat }: Case, use?: "covariates" | "habitat") =>
  stipple.spectra(combinePatterns({ a, b }), {
    ...use && { [use]: habitat },
    maxWavenumber: 40 / Math.sqrt(a.window.area),
  });
const flips = { simulations: 99 };
const CALLS: Record<string, (data: Case) => Value> = {
  independenceTest: ({ a, b }) => stipple.independenceTest(a, b, { shifts: 39 }),
  screenPairs: ({ a, b }) => stipple.screenPairs(combinePatterns({ a, b })),
  partialTest: (data) =>
    stipple.partialTest(spectraOf(data, "covariates"), { between: ["a", "b"], ...flips }),
  partialGraph: (data) => stipple.partialGraph(spectraOf(data), flips),
};

const NEW_CODES = [
  "shared-habitat",
  "nonlinear-habitat",
  "shorter-distance",
  "uneven-window",
  "packed-cells",
];
const HABITATS = ["one log-linear habitat", "one niche", "one niche in BCI's elevation"];
const SOUND = [
  "independent, Poisson",
  "independent, clustered",
  "a true attraction",
  "a true attraction, clustered",
];
const TISSUE_CALLS = ["independenceTest", "screenPairs", "partialGraph"];

/** A sound case has no code of its own: any of the new warnings counts against it. */
const ROWS: [call: string, data: string, code?: string][] = [
  ...HABITATS.map((data) => ["independenceTest", data, "shared-habitat"]),
  ...HABITATS.map((data) => ["partialTest", data, "nonlinear-habitat"]),
  ["screenPairs", "few juveniles within 8 m of adults", "shorter-distance"],
  ...TISSUE_CALLS.map((call) => [call, "a round tissue with a lumen", "uneven-window"]),
  ...TISSUE_CALLS.map((call) => [call, "packed cells", "packed-cells"]),
  // The screen's one distance does understate the attractions, and it rightly says so.
  ...Object.keys(CALLS).flatMap((call) =>
    SOUND.slice(0, call === "screenPairs" ? 2 : undefined).map((data) => [call, data])
  ),
  ["independenceTest", "few juveniles within 8 m of adults"],
  ["partialTest", "one linear habitat"],
] as [string, string, string?][];

const [replicates = 200, seed = 7002, ...wanted] = Deno.args.map(Number);
printTable(
  ROWS.filter((_, k) => wanted.length === 0 || wanted.includes(k)).map(([call, data, code]) => {
    const random = createRandom(engineSeed(call + data, seed));
    let fired = 0;
    for (let k = 0; k < replicates; k++) {
      const { warningCodes = [] } = CALLS[call](CASES[data](random));
      if (warningCodes.some((found) => code ? found === code : NEW_CODES.includes(found))) fired++;
    }
    return {
      Call: `\`${call}\``,
      Data: data,
      Warning: code ? `\`${code}\`` : "any of the five",
      Fires: `${(100 * fired / replicates).toFixed(0)}%`,
    };
  }),
);
