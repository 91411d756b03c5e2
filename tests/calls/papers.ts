export default function calls(s, { p, a, b, other, window, size, intensity }) {
  const r = [size, 2 * size];
  const seed = 1;
  const here = { workers: 0, replicates: 3 };
  const residual = () => s.residuals(s.covariateIntensity(p, b));
  const typed = () => s.combinePatterns({ p, other });
  const between = ["p", "other"];
  const all = () => s.spectra(typed(), { covariates: { a }, tapers: 8, maxWavenumber: 1 / size });
  const study = () => s.runStudy((_, { random }) => ({ pValue: random(), value: size }), here);
  const curves = () => s.runStudy(() => s.kFunction(p, { r }), here);
  const survey = { window, scale: size, r: size };
  return [
    () => s.area(s.rectangle({ x: window.x, y: window.y })),
    () => s.polygon([...p.x].slice(0, 3).map((x, i) => [x, p.y[i]])),
    () => s.boundingBox({ x: p.x, y: p.y }),
    () => s.convexHull({ x: p.x, y: p.y }),
    () => s.windowFromField(a),
    () => s.toRows(s.pattern({ x: p.x, y: p.y }, window)),
    () => s.splitByType(s.relabel(p, (_, i) => i % 3)),
    () => s.subset(typed(), "p"),
    () => s.crop(p, a),
    () => s.rescale(p, 3),
    () => s.rescale(a, 3),
    () => s.dropDuplicates(p),
    () => s.jitterDuplicates(p, { radius: size, seed }),
    () => s.poolRare(typed(), { fewest: 30 }),
    () => s.dropRare(typed(), { fewest: 30 }),
    () => s.field({ x: window.x, y: window.y, nx: 2, ny: 1, values: [size, 2] }),
    () => s.fieldFromFunction((x, y) => x - y, window, { resolution: 8 }),
    () => s.valueAt(a, window.x[0], window.y[0]),
    () => s.coarsenField(a, 3),
    () => s.slopeField(a, { heightScale: 2 }),
    () => s.distanceField(p, window, { resolution: 8 }),
    ...["kriging", "inverseDistance"].map((method) => () =>
      s.interpolate({ x: p.x, y: p.y, value: p.x.map((_, i) => i % 5) }, window, {
        method,
        resolution: 8,
      })
    ),
    () => s.covariateTest(p, a, { nuisance: b, radius: 5 * size }),
    () => s.covariateTest(p, a, { correction: "torus", scale: "inverse", shifts: 19, seed }),
    () => s.covariateTest(p, s.combineFields([a], (z) => z > 0 ? "high" : "low"), { nuisance: b }),
    () => s.covariateTest(p, s.combineFields([a], (z) => z, { period: 1 })),
    () => s.shiftTest(s.meanCovariate(p, a), { standardise: "regression" }),
    () =>
      s.weightedResidual(
        residual(),
        s.adjustCovariate(a, s.covariateIntensity(p, b, { bandwidth: 0.5 })),
      ),
    () => s.residualVector(residual(), s.combineFields([a], (z) => z > 0 ? "high" : "low")),
    () => s.intensityCurve(s.covariateIntensity(p, [a, b]), { alpha: 0.1 }),
    () =>
      s.smoothResiduals(s.residuals(s.covariateIntensity(p, a, { estimator: "transform" })), {
        bandwidth: 4 * size,
      }),
    () =>
      s.shiftTest(s.kendallCorrelation(residual(), a, { samples: 20, bandwidth: 4 * size }), {
        shifts: 19,
      }),
    () => s.waldTest(s.logLinearIntensity(p, { a, b }), "a"),
    () => s.fitCluster(p, a, { maxDistance: 4 * size }),
    () => s.fitStrauss(p, a, { radius: size }),
    () => s.backwardSelection(p, { a, b }, { alpha: 0.1 }),
    () => s.selectBandwidth(p, { rule: "likelihood" }),
    ...["ripley", "border"].map((correction) => () => s.kFunction(p, { correction })),
    () => s.lFunction(s.kFunction(s.kernelIntensity(p))),
    () => s.pairCorrelation(s.kernelIntensity(p, { bandwidth: 4 * size }), { weighting: "local" }),
    () => s.crossK(s.knownIntensity(p, intensity), other, { r }),
    () => s.crossPairCorrelation(p, other, { r, bandwidth: size }),
    () => s.pairCorrelationMap(p),
    () => s.crossPairCorrelationMap(p, other, { maxDistance: 3 * size, bandwidth: size }),
    () => s.curveMatrix(typed(), { r }),
    () => s.envelopeTest(p, { simulations: 19, workers: 0, measure: "area", alpha: 0.1 }),
    () => s.independenceTest(p, other, { shifts: 19, statistic: "K and D", r }),
    () => s.independenceTest(p, other, { method: "gaussian" }),
    () => s.ohserEstimate(p, other, { r, statistic: "g", bandwidth: size / 2 }),
    () => s.screenPairs(typed(), { r: size, relevant: 0.5, power: 0.9 }),
    () => s.crossPower({ ...survey, counts: [p.x.length, 25], strength: 1 }),
    () => s.detectableEffect({ ...survey, counts: [p.x.length, 25], power: 0.7 }),
    () => s.requiredCount({ ...survey, strength: 1, ratio: 2 }),
    () => s.requiredArea({ ...survey, intensities: [intensity, intensity], strength: 1 }),
    () => s.partialK(all(), { between, r }),
    () => s.partialC(s.spectra(p), { between: ["points", "points"], route: "direct" }),
    () => s.partialPairCorrelation(all(), { between, r: [0, size] }),
    () => s.partialSpectrum(all(), { between }),
    () => s.predictionKernel(all(), { of: "other", r }),
    () => s.partialMatrix(all(), { r }),
    () => s.partialTest(all(), { between: ["p", "p"], simulations: 19, tiles: 5 }),
    () => s.partialGraph(all(), { r, simulations: 19, alpha: 0.1 }),
    () => s.simulateFit(s.constantIntensity(p), { seed }),
    () => s.simulateBinomial(window, { count: p.x.length, seed }),
    ...[
      ["simulatePoisson", {}],
      ["simulateThomas", { parentIntensity: intensity / 3, sigma: size }],
      ["simulateMaternCluster", { parentIntensity: intensity / 3, radius: size }],
      ["simulateLgcp", { scale: size, variance: 1, resolution: 8 }],
      ["simulateBivariateLgcp", {
        intensity: [intensity, intensity],
        shared: { scale: size },
        loadings: [1, -1],
        resolution: 8,
      }],
      ["simulateProductShotNoise", {
        intensity: [intensity, intensity],
        strength: 0.5,
        scale: size,
      }],
      ["simulateMaternII", { radius: size }],
      ["simulateDeterminantal", { scale: size }],
    ].map(([name, options]) => () =>
      s.theory(s[name](window, { intensity, seed, ...options }), { r })
    ),
    () =>
      s.simulateStrauss(window, {
        trend: intensity,
        interaction: 0.5,
        radius: size,
        steps: 500,
        seed,
      }),
    () => s.simulateClusters(p, { clusterSize: 2, sigma: size, seed }),
    () =>
      s.simulateGaussianField(window, { scale: size, mean: 1, variance: 2, resolution: 8, seed }),
    () =>
      s.simulateGaussianPair(window, {
        scale: size,
        correlation: 0.5,
        covariance: "matern",
        smoothness: 1.5,
        resolution: 8,
        seed,
      }),
    () => s.thin(p, { retention: 0.5, seed }),
    () => s.thinByNeighbours(p, { radius: size, retention: 0.5, seed }),
    async () => s.rejectionRate(await study(), { alpha: 0.1 }),
    async () => s.bias(await study(), { truth: 1 }),
    async () => s.rimse(await curves(), { truth: 1 }),
    () =>
      s.simulatePower({ ...here, simulate: () => p, test: (points) => s.covariateTest(points, a) }),
    () => s.inParallel(p, (points) => s.kFunction(points, { r }), { workers: 0 }),
  ];
}
