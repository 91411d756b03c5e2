export default function calls(s, { p, window, size }) {
  const dated = () =>
    s.pattern({
      x: p.x,
      y: p.y,
      columns: { day: Array.from(p.x, (_, i) => `2020-01-${1 + 7 * i % 23}`) },
    }, window);
  const scales = { time: "day", r: [2 * size, 4 * size], lags: [1, 4] };
  return [
    () => s.spaceTimeK(dated(), { ...scales, timeBandwidth: 5 }),
    () => s.spaceTimePairCorrelation(dated(), { ...scales, bandwidths: [size, 2] }),
    () => s.spaceTimeTest(dated(), { ...scales, simulations: 19 }),
    () =>
      s.simulateSpaceTimeClusters(window, {
        period: [0, 10],
        parentIntensity: 1 / window.area,
        clusterSize: 3,
        sigma: size,
        timeSigma: 1,
        seed: 1,
      }),
  ];
}
