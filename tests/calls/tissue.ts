export default function calls(s, { p, size }) {
  const cells = () => s.relabel(p, (_, i) => i % 3);
  return [
    () => s.outline(p),
    () => s.addDistances(cells(), { to: "2" }),
    () => s.addNeighbourhoods(cells()),
    () => s.niches(cells(), { count: 2 }),
    () => s.compartments(cells(), { types: ["0", "1"], resolution: 16 }),
    () => s.borderDistance(s.compartments(cells(), { column: "type", resolution: 16 }), "0"),
    () =>
      s.envelopeTest(s.subset(cells(), "0"), {
        against: "labels",
        cells: cells(),
        simulations: 3,
        workers: 0,
      }),
    () => s.colocation(cells()),
    () => s.colocation(cells(), { r: [size, 3 * size], among: ["0", "1"] }),
    () => s.simulateTissue({ cells: 60, types: { T: { share: 0.2 } }, seed: 1 }),
  ];
}
