export default function calls(s, { p, a, b, other }) {
  const classes = () => s.combineFields([a], (z) => z > 0 ? "high" : "low");
  return [
    () => s.covariateEffect(p, a, { nuisance: b }),
    () => s.covariateEffect(p, classes(), { baseline: other, alpha: 0.1 }),
    () => s.screenEffects(s.combinePatterns({ p, other }), { a }),
  ];
}
