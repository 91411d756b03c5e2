export default function calls(s, { p, a, b, other, size }) {
  const typed = () => s.combinePatterns({ p, other });
  return [
    () => s.interactionTest(p, other, { habitat: { a, b }, r: [size, 2 * size] }),
    () => s.screenPairs(typed(), { habitat: a }),
  ];
}
