import type { LiveList } from "../claim/claim.js";

/**
 * Lets a worker read the list in the middle of an apply. Our own writes would move a long list between its pages,
 * so new ones are held, those under way end, and one reading serves every worker that is waiting for it.
 */
export class Traffic {
  #writing = 0;
  #reading?: Promise<LiveList>;
  #whenQuiet?: () => void;

  constructor(private readonly read: () => Promise<LiveList>) {}

  async write<Result>(send: () => Promise<Result>): Promise<Result> {
    await this.#enter();
    return send().finally(() => this.#leave());
  }

  /** Only from inside `write`. */
  async quietList(): Promise<LiveList> {
    this.#reading ??= new Promise<void>((resolve) => {
      this.#whenQuiet = resolve;
    })
      .then(this.read)
      .finally(() => {
        this.#reading = undefined;
      });
    this.#leave();
    return this.#reading.finally(() => this.#enter());
  }

  async #enter(): Promise<void> {
    while (this.#reading) await Promise.allSettled([this.#reading]);
    this.#writing += 1;
  }

  #leave(): void {
    this.#writing -= 1;
    if (this.#writing === 0) this.#whenQuiet?.();
  }
}
