// Does slope matter once elevation is accounted for? Asked of trees in Panama and fires in Spain.
import { covariateTest, loadBci, loadClm, plot } from "../mod.ts";

const bci = await loadBci();
const clm = await loadClm();

for (
  const [name, points, { elevation, gradient }] of [["bci", bci.trees, bci], [
    "clm",
    clm.fires,
    clm,
  ]] as const
) {
  const test = covariateTest(points, gradient, { nuisance: [elevation] });
  console.log(`\n${name.toUpperCase()}`);
  console.log(points);
  console.log(test);

  const figure = plot({
    "The points, over the gradient": gradient,
    [`Gradient, given elevation: p = ${test.pValue.toFixed(3)}`]: test,
  }, { points, width: 960 });
  await figure.save(`out/${name}.svg`);
  await figure.save(`out/${name}.png`);
  console.log(`Wrote out/${name}.svg and out/${name}.png`);
}
