export default function calls(s, { p, a, b, window, size }) {
  const baseline = () => s.combineFields([b], (z) => 3 + z);
  const fit = () => s.logLinearIntensity(p, { a }, { baseline: baseline() });
  return [
    fit,
    () => s.fitCluster(p, a, { offset: b, alpha: 0.1 }),
    () => s.fitStrauss(p, a, { radius: size, offset: b }),
    () => s.responseCurve(fit(), "a"),
    () => s.envelopeTest(s.fitCluster(p), { against: "model", simulations: 3, workers: 0 }),
    () => s.simulateFit(fit(), { window, covariates: { a: b }, seed: 1 }),
  ];
}
