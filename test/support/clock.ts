import { setImmediate as tick } from "node:timers/promises";

/** Time that jumps to the end of each sleep. A request times out only when the test calls `ring`. */
export function fakeClock() {
  let now = 0;
  const alarms = new Set();
  const sleeps = [];
  return {
    sleeps,
    now: () => now,
    random: () => 0.5,
    sleep: async (milliseconds, signal?) => {
      const end = now + milliseconds;
      sleeps.push(milliseconds);
      await tick();
      if (!signal?.aborted) now = Math.max(now, end);
    },
    alarm: (_milliseconds, ring) => {
      alarms.add(ring);
      return () => alarms.delete(ring);
    },
    ring: () => {
      for (const ring of alarms) ring();
    },
  };
}
