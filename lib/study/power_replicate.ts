// One replicate of simulatePower. Workers load this module by its URL.
import type { Replicate } from "../parallel/task.ts";

interface Parts<S, D> {
  simulate(scenario: S, replicate: Replicate): D;
  test(
    data: D,
    scenario: S,
    replicate: Replicate,
  ): { pValue: number } | Promise<{ pValue: number }>;
}

export default function powerReplicate<S, D>(
  { simulate, test }: Parts<S, D>,
): (scenario: S, replicate: Replicate) => Promise<{ pValue: number }> {
  return async (scenario, replicate) => {
    const { pValue } = await test(simulate(scenario, replicate), scenario, replicate);
    return { pValue };
  };
}
