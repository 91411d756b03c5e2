export default function calls(s, { p, size }) {
  const cells = () => s.relabel(p, (_, i) => i % 3);
  return [
    () => s.outline(p),
    () => s.colocation(cells()),
    () => s.colocation(cells(), { r: [size, 3 * size], among: ["0", "1"] }),
    () => s.simulateTissue({ cells: 60, types: { T: { share: 0.2 } }, seed: 1 }),
  ];
}
