export default function calls(s, { p, window, size }) {
  const side = window.y[1] - window.y[0];
  const box = () => s.cuboid({ x: window.x, y: window.y, z: [0, side] });
  const z = p.x.map((_, i) => side * (0.618 * i % 1));
  const type = Array.from(z, (_, i) => i % 2 ? "a" : "b");
  const points = () => s.pattern3d({ x: p.x, y: p.y, z, type }, box());
  const r = [3 * size, 5 * size];
  const intensity = () => 30 / box().volume;
  return [
    () => s.gFunction(points()),
    () => s.pairCorrelation(points(), { r }),
    () => s.kFunction(s.kernelIntensity(points(), { bandwidth: window.x[1] - window.x[0] }), { r }),
    () => s.envelopeTest(s.lFunction(points(), { r }), { simulations: 5, workers: 0 }),
    () => {
      const all = s.spectra(points(), {
        tapers: 3,
        maxWavenumber: 4 / (window.x[1] - window.x[0]),
      });
      return s.partialK(all, { between: ["a", "a"], r });
    },
    () => s.colocation(points()),
    () => s.simulateThomas(box(), { parentIntensity: intensity(), clusterSize: 2, sigma: size }),
  ];
}
