// The module that the workers of an envelope test load by its URL.
import { ownModule } from "../../parallel/runners.ts";
import type { Work } from "../../parallel/task.ts";
import { type Design, prepareSimulation, type Simulate, type UserFunctions } from "./replicate.ts";

// Each statistic declares itself as its own module loads.
await import(ownModule("mod.ts"));

export default function simulationWork(user: UserFunctions): Work {
  let simulate: Simulate | undefined;
  return (design: Design, replicate) => (simulate ??= prepareSimulation(design, user))(replicate);
}
