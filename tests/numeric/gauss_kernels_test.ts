import { pairSums } from "../../lib/intensity/kernel/sums.ts";
import { latticeGaussSums } from "../../lib/numeric/gauss/gauss_lattice.ts";
import { indexPairs } from "../../lib/pattern/pairs.ts";
import { assertClose, forSeeds, randomPattern, randomWindow } from "../cases.ts";

Deno.test("Gaussian sums over pairs and on a lattice equal their TypeScript twins", () =>
  forSeeds(12, (draw) => {
    const points = randomPattern(draw, randomWindow(draw), draw.whole(40, 700));
    const bandwidth = draw(0.15, 3);
    const index = indexPairs(points, 5.3 * bandwidth);
    const rate = -0.5 / bandwidth ** 2;
    assertClose(pairSums(index, rate), pairSums(index, rate, null), 1e-8);
    const sources = [points.x, points.y];
    const problem = {
      sources,
      targets: sources,
      weights: [points.x, points.y],
      bandwidths: [bandwidth, draw(0.15, 3)],
    };
    const [fast, plain] = [undefined, null].map((wasm) =>
      latticeGaussSums(problem, undefined, wasm).flatMap((sums) => [...sums])
    );
    assertClose(fast, plain, 1e-12);
  }));
