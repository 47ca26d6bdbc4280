import type { Clock } from "./clock.js";

/*
 * Finds the rate that a tenant accepts, and holds all workers to it.
 *
 * Requests go unpaced until the first 429. The rate is then set just under what was accepted in the last second,
 * and creeps up with each success until the next 429. That first figure may only be the tenant's burst size, so
 * until a second 429 confirms a limit, the rate climbs fast. 429s with no success between them are a wall, such as
 * a limit by the minute: they lengthen the pause, and leave the rate alone.
 */

const MARGIN = 0.9;
/** What a success adds to the rate. Searching doubles it each second; once settled, a second adds 1.5 to it. */
const CLIMB = { searching: (): number => 0.7, settled: (rate: number): number => Math.min(0.3, 1.5 / rate) };
/** One 429 at most halves the rate, or lowers it to this: less is no evidence of a limit. */
const LOWEST_GUESS = 8;
const PAUSE = { first: 100, growth: 1.7, longest: 5000 };
const TIMER_SLACK = 3;

export class Pacer {
  #rate = Infinity;
  #climb: (rate: number) => number = CLIMB.searching;
  #nextSlot = -Infinity;
  #pausedUntil = -Infinity;
  /** Goes up with each slow-down. Replies to requests from before one tell nothing new. */
  #era = 0;
  #throttledInARow = 0;
  #acceptedAt: number[] = [];
  #queue: Promise<unknown> = Promise.resolve();

  constructor(
    private readonly clock: Clock,
    private readonly ceiling: number = Infinity,
  ) {}

  /** Waits, first come first served, until a request may go. Returns the era to report its reply with. */
  turn(signal?: AbortSignal): Promise<number> {
    const turn = this.#queue.then(() => this.#wait(signal));
    this.#queue = turn;
    return turn;
  }

  accepted(era: number): void {
    const now = this.clock.now();
    this.#acceptedAt = [...this.#acceptedSince(now - 1000), now];
    if (era !== this.#era) return;
    this.#throttledInARow = 0;
    this.#rate += this.#climb(this.#rate);
  }

  /** Returns how long everyone now waits. */
  throttled(era: number, retryAfter = 0): number {
    const now = this.clock.now();
    let pause = retryAfter;
    if (era === this.#era) {
      if (this.#throttledInARow === 0) this.#slowDown(this.#acceptedSince(now - 1000).length);
      const backoff = Math.min(PAUSE.longest, PAUSE.first * PAUSE.growth ** this.#throttledInARow);
      pause = Math.max(pause, backoff * (1 - this.clock.random() / 4));
      this.#throttledInARow += 1;
      this.#era += 1;
    }
    this.#pausedUntil = Math.max(this.#pausedUntil, now + pause);
    return this.#pausedUntil - now;
  }

  #slowDown(measured: number): void {
    this.#climb = this.#rate === Infinity ? CLIMB.searching : CLIMB.settled;
    const current = Math.min(this.#rate, this.ceiling);
    this.#rate = Math.max(Math.min(measured, current) * MARGIN, Math.min(current / 2, LOWEST_GUESS), 1);
  }

  #acceptedSince(time: number): number[] {
    return this.#acceptedAt.filter((at) => at > time);
  }

  async #wait(signal: AbortSignal | undefined): Promise<number> {
    for (;;) {
      const now = this.clock.now();
      const due = Math.max(this.#nextSlot, this.#pausedUntil);
      if (now >= due || signal?.aborted) {
        // From when it was due, if the timer was only a little late: lateness would otherwise add up.
        this.#nextSlot = (now - due < TIMER_SLACK ? due : now) + 1000 / Math.min(this.#rate, this.ceiling);
        return this.#era;
      }
      await this.clock.sleep(due - now, signal);
    }
  }
}
