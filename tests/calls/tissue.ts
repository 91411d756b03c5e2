export default function calls(s) {
  return [
    () => s.simulateTissue({ cells: 60, types: { T: { share: 0.2 } }, seed: 1 }),
  ];
}
