export default function calls(s, { p }) {
  return [
    () => s.outline(p),
    () => s.simulateTissue({ cells: 60, types: { T: { share: 0.2 } }, seed: 1 }),
  ];
}
