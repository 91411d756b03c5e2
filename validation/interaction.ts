// The level and the power of interactionTest and of the screen beyond a habitat.
//
//   deno run -A validation/interaction.ts level|power|partial [replicates] [row …]
import {
  combinePatterns,
  interactionTest,
  partialTest,
  type Pattern,
  type Row,
  screenPairs,
  spectra,
  thinByNeighbours,
} from "../mod.ts";
import { createRandom, engineSeed, type Random } from "../lib/numeric/random.ts";
import {
  bent,
  type Clustering,
  type Community,
  communityOf,
  gaussianLandscape,
  inClasses,
  type Landscape,
  realLandscapes,
  RESPONSES,
  square,
} from "./habitats.ts";
import { plainFlips } from "./plain_flips.ts";
import { printTable } from "./table.ts";

const SEED = 7001;
/** A simulated landscape is drawn anew after so many replicates. */
const PER_LANDSCAPE = 25;

const real = await realLandscapes();
const LANDSCAPES: Record<string, (seed: number) => Landscape> = {
  "square": (seed) => gaussianLandscape(square, seed),
  "polygon": (seed) => gaussianLandscape(bent, seed),
  "square, three fields": (seed) => gaussianLandscape(square, seed, 3),
  ...Object.fromEntries(Object.entries(real).map(([name, landscape]) => [name, () => landscape])),
};

type Setting = [
  landscape: string,
  response: keyof typeof RESPONSES,
  count: number,
  clustering: Clustering,
];

/** Runs replicates of one setting, and gives the share of them in which each outcome is true. */
function shares(
  [name, response]: Setting,
  key: string,
  replicates: number,
  outcomes: (community: Community, landscape: Landscape, random: Random) => boolean[],
): number[] {
  const random = createRandom(engineSeed(key, SEED));
  const totals: number[] = [];
  for (let done = 0; done < replicates;) {
    const drawn = LANDSCAPES[name](Math.floor(1e9 * random()));
    const landscape = response === "by class" && !drawn.habitat[0].labels
      ? inClasses(drawn)
      : drawn;
    const community = communityOf(landscape, RESPONSES[response]);
    for (const end = Math.min(replicates, done + PER_LANDSCAPE); done < end; done++) {
      outcomes(community, landscape, random).forEach((held, k) =>
        totals[k] = (totals[k] ?? 0) + +held
      );
    }
  }
  return totals.map((total) => total / replicates);
}

const LEVELS: Setting[] = [
  ["square", "log-linear", 400, "thinned"],
  ["polygon", "humped", 400, "thinned"],
  ["square", "by class", 400, "thinned"],
  ["polygon", "log-linear", 400, "none"],
  ["square", "humped", 400, "none"],
  ["polygon", "by class", 400, "none"],
  ["square", "log-linear", 50, "none"],
  ["polygon", "humped", 50, "none"],
  ["square", "by class", 50, "none"],
  ["polygon", "log-linear", 50, "thinned"],
  ["square", "humped", 50, "thinned"],
  ["polygon", "by class", 50, "thinned"],
  ["square", "step", 400, "none"],
  ["square", "humped", 400, "parents"],
  ["square, three fields", "ridge", 400, "none"],
  ["BCI elevation", "humped", 400, "thinned"],
  ["BCI gradient and elevation", "log-linear", 400, "none"],
  ["CLM elevation", "log-linear", 400, "none"],
  ["CLM land use", "by class", 400, "thinned"],
];

const percent = (share: number) => `${(100 * share).toFixed(1)}%`;

function level(setting: Setting, replicates: number): Row {
  const [name, response, points, clustering] = setting;
  const [five, one, covered, screen] = shares(
    setting,
    setting.join(),
    replicates,
    ({ species }, { habitat }, random) => {
      const [a, b, c] = [0, 1, 2].map(() => species(random, points, clustering));
      const { pValue, rows } = interactionTest(a, b, { habitat });
      const pairs = screenPairs(combinePatterns({ a, b, c }), { habitat }).rows;
      return [
        pValue <= 0.05,
        pValue <= 0.01,
        rows.every(({ lower, upper }) => lower <= 0 && upper >= 0),
        pairs.some(({ adjustedPValue }) => adjustedPValue <= 0.05),
      ];
    },
  );
  if (Math.abs(five + covered - 1) > 1e-9) throw new Error("The intervals and the test disagree");
  return {
    "Window": name,
    "Response": response,
    "Points": points,
    "Clustering": clustering,
    "Test at 0.05": percent(five),
    "At 0.01": percent(one),
    "Screen, any of 3 pairs": percent(screen),
  };
}

type Effect = (community: Community, random: Random, a: Pattern, b: Pattern) => Pattern;

const none: Effect = (_, __, ___, b) => b;
const drawn = (share: number, sigma: number): Effect => ({ attracted }, random, a, b) =>
  attracted(random, b, a, share, sigma);
const removed = (share: number, radius: number): Effect => (_, random, a, b) =>
  thinByNeighbours(b, { near: a, radius, retention: 1 - share, seed: Math.floor(1e9 * random()) });

const EFFECTS: [string, Effect, number, Clustering][] = [
  ["11% of b moved to σ = 0.01 from an a", drawn(0.11, 0.01), 400, "none"],
  ["25% of b moved to σ = 0.025 from an a", drawn(0.25, 0.025), 400, "none"],
  ["30% of b removed within 0.015 of an a", removed(0.3, 0.015), 400, "none"],
  ["none", none, 400, "none"],
  ["15% of b moved to σ = 0.015 from an a", drawn(0.15, 0.015), 400, "thinned"],
  ["50% of b removed within 0.02 of an a", removed(0.5, 0.02), 400, "thinned"],
  ["none", none, 400, "thinned"],
  ["none", none, 50, "thinned"],
];

function power(
  [label, effect, points, clustering]: typeof EFFECTS[number],
  replicates: number,
): Row {
  const setting: Setting = ["square", "log-linear", points, clustering];
  const [ours, plain] = shares(
    setting,
    label + setting,
    replicates,
    (community, { habitat }, random) => {
      const [a, other] = [0, 1].map(() => community.species(random, points, clustering));
      const b = effect(community, random, a, other);
      const { pValue, r } = interactionTest(a, b, { habitat });
      return [pValue <= 0.05, plainFlips(a, b, habitat, r) <= 0.05];
    },
  );
  return {
    "Interaction": label,
    "Points": points,
    "Clustering": clustering,
    "`interactionTest`": ours.toFixed(2),
    "Plain flips": plain.toFixed(2),
  };
}

/** The partial test, with the habitat as a linear covariate and as a fitted one. */
function partial(setting: Setting, replicates: number): Row {
  const [, response, points, clustering] = setting;
  const [linear, fitted] = shares(
    setting,
    `partial ${setting}`,
    replicates,
    ({ species }, { habitat }, random) => {
      const [a, b] = [0, 1].map(() => species(random, points, clustering));
      return [{ covariates: habitat }, { habitat }].map((options) => {
        const all = spectra(combinePatterns({ a, b }), { ...options, maxWavenumber: 40 });
        return partialTest(all, { between: ["a", "b"], simulations: 99 }).pValue <= 0.05;
      });
    },
  );
  return {
    "Response": response,
    "Clustering": clustering,
    "`covariates`": percent(linear),
    "`habitat`": percent(fitted),
  };
}

const PARTIALS: Setting[] = [
  ["square", "log-linear", 400, "none"],
  ["square", "humped", 400, "none"],
  ["square", "humped", 400, "thinned"],
];

const [table = "level", given, ...wanted] = Deno.args;
const replicates = Number(given ?? { level: 2000, power: 500, partial: 300 }[table]);
const chosen = <T>(rows: T[]) =>
  rows.filter((_, k) => wanted.length === 0 || wanted.includes(String(k)));
if (table === "level") printTable(chosen(LEVELS).map((setting) => level(setting, replicates)));
if (table === "power") printTable(chosen(EFFECTS).map((effect) => power(effect, replicates)));
if (table === "partial") {
  printTable(chosen(PARTIALS).map((setting) => partial(setting, replicates)));
}
