// One analysis on many cores. Every member of a team runs the whole analysis, and they share out
// only its heavy loops: each takes the next free part, and all then read every part's result. The
// parts never depend on the size of the team, so neither does the answer.

/** What a part may give. */
export type PartResult = Float64Array | Float32Array;

/** The memory that a team shares. */
export interface Team {
  /** The counters below, and then a ledger of each loop, in the order in which all meet them. */
  readonly ledger: Int32Array;
  /** The parts' results. Pages that are never written cost nothing. */
  readonly results: SharedArrayBuffer;
}

const USED = 0;
const ANNOUNCED = 1;
const FINISHED = 2;
const FIRST_LOOP = 3;
const NEXT = 0;
const DONE = 1;
const COUNT = 2;
const FIRST_PART = 3;
const BLOCK = 64;

let member: { readonly team: Team; place: number } | undefined;

export function createTeam(bytes: number): Team {
  return {
    ledger: new Int32Array(new SharedArrayBuffer(2 ** 24)),
    results: new SharedArrayBuffer(bytes),
  };
}

/** From now on, this thread shares its loops with the team. */
export function joinTeam(team: Team): void {
  member = { team, place: FIRST_LOOP };
}

/** The parts that the team has finished, and those that it has met so far. */
export function teamProgress({ ledger }: Team): { done: number; total: number } {
  return { done: Atomics.load(ledger, FINISHED), total: Atomics.load(ledger, ANNOUNCED) };
}

/**
 * The result of each part, to be read and not written. `compute` must depend on nothing but the
 * part. Whatever is remembered between calls must be computed without this function, since members
 * remember different things. A large result is best written to `room(length)`, which saves a copy.
 */
export function inParts<T extends PartResult>(
  count: number,
  compute: (part: number, room: (length: number) => Float32Array) => T,
): T[] {
  const self = member;
  const size = FIRST_PART + 3 * count;
  const own = (length: number) => new Float32Array(length);
  if (!self || count < 2 || self.place + size > self.team.ledger.length) {
    return Array.from({ length: count }, (_, part) => compute(part, own));
  }
  const { team } = self;
  const loop = team.ledger.subarray(self.place, self.place += size);
  const announced = Atomics.compareExchange(loop, COUNT, 0, count);
  if (announced === 0) Atomics.add(team.ledger, ANNOUNCED, count);
  else if (announced !== count) {
    throw new Error("the workers took different paths. Give every random step a seed");
  }
  const entry = (part: number) => loop.subarray(FIRST_PART + 3 * part);
  const room = (length: number) => claim(team, 4, length) as Float32Array ?? own(length);
  const mine: T[] = [];
  member = undefined; // a loop within a part belongs to that part
  try {
    for (let part; (part = Atomics.add(loop, NEXT, 1)) < count;) {
      // A part that throws or does not fit stays unrecorded, and below whoever lacks it repeats it.
      try {
        const result = compute(part, room);
        if (!record(team, entry(part), result)) mine[part] = result;
      } catch { /* see above */ }
      Atomics.add(team.ledger, FINISHED, 1);
      Atomics.add(loop, DONE, 1);
      Atomics.notify(loop, DONE);
    }
    for (let done; (done = Atomics.load(loop, DONE)) < count;) Atomics.wait(loop, DONE, done);
    return Array.from(
      { length: count },
      (_, part) => recorded(team, entry(part)) as T ?? mine[part] ?? compute(part, own),
    );
  } finally {
    member = self;
  }
}

/** The sum of the parts' results, always added in the same order. */
export function sumOfParts(count: number, compute: (part: number) => Float64Array): Float64Array {
  const shared = member && inParts(count, compute);
  const total = shared ? shared[0].slice() : compute(0);
  for (let part = 1; part < count; part++) {
    const values = shared ? shared[part] : compute(part);
    for (let i = 0; i < total.length; i++) total[i] += values[i];
  }
  return total;
}

/** The share of `length` items that falls to one of `count` parts, as [first, end). */
export function partRange(length: number, part: number, count: number): [number, number] {
  return [Math.floor(length * part / count), Math.floor(length * (part + 1) / count)];
}

/** A fresh array in the team's memory, if it fits. */
function claim({ ledger, results }: Team, bytes: number, length: number): PartResult | undefined {
  const blocks = Math.ceil(bytes * length / BLOCK);
  const first = Atomics.add(ledger, USED, blocks);
  if (first < 0 || (first + blocks) * BLOCK > results.byteLength) return;
  return view(results, bytes, first, length);
}

function record(team: Team, entry: Int32Array, result: PartResult): boolean {
  const { BYTES_PER_ELEMENT: bytes, length } = result;
  const kept = result.buffer === team.results ? result : claim(team, bytes, length);
  if (!kept) return false;
  if (kept !== result) kept.set(result);
  entry.set([bytes, kept.byteOffset / BLOCK, length]);
  return true;
}

function recorded({ results }: Team, [bytes, first, length]: Int32Array): PartResult | undefined {
  return bytes === 0 ? undefined : view(results, bytes, first, length);
}

function view(buffer: SharedArrayBuffer, bytes: number, block: number, length: number): PartResult {
  return bytes === 8
    ? new Float64Array(buffer, block * BLOCK, length)
    : new Float32Array(buffer, block * BLOCK, length);
}
