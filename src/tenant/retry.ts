/*
 * The one table of what is tried again, and for how long. Only the transport reads it.
 *
 * - Throttling may last a minute, as Oracle also counts requests by the minute and names no time to come back.
 *   Its waits are the pacer's, which slows all workers together.
 * - A host that has never answered is probably mistyped, so it gets seconds. Once it has answered, the same
 *   error is an outage.
 * - After a fault that is `uncertain`, a write may have landed. It is sent again only after a read has shown
 *   that it did not.
 */

export type FaultKind =
  "throttled" | "outage" | "timeout" | "garbled" | "unreachable" | "certificate" | "oversized" | "refused";

interface Policy {
  readonly attempts: number;
  /** No retry starts this long after the first attempt that failed so. */
  readonly seconds: number;
  readonly uncertain: boolean;
}

export const RETRIES: Readonly<Record<FaultKind, Policy>> = {
  throttled: { attempts: Infinity, seconds: 130, uncertain: false },
  outage: { attempts: 6, seconds: 300, uncertain: true },
  timeout: { attempts: 4, seconds: 300, uncertain: true },
  garbled: { attempts: 3, seconds: 300, uncertain: true },
  unreachable: { attempts: 3, seconds: 4, uncertain: false },
  certificate: { attempts: 1, seconds: 0, uncertain: false },
  oversized: { attempts: 1, seconds: 0, uncertain: true },
  refused: { attempts: 1, seconds: 0, uncertain: false },
};

/** A tenant that asks for a longer wait is reported, not waited for. */
export const LONGEST_RETRY_AFTER = 300_000;

/** One request's failures so far. */
export class Attempts {
  readonly #byKind = new Map<FaultKind, { count: number; since: number }>();

  /** Notes a failure, and returns how many of its kind there have been, or undefined when it is the last allowed. */
  failed(kind: FaultKind, startedAt: number, now: number): number | undefined {
    const { count, since } = this.#byKind.get(kind) ?? { count: 0, since: startedAt };
    this.#byKind.set(kind, { count: count + 1, since });
    const { attempts, seconds } = RETRIES[kind];
    return count + 1 < attempts && now - since < seconds * 1000 ? count + 1 : undefined;
  }
}

/** Doubles from a third of a second, less up to half for jitter. */
export function backoff(failures: number, random: number): number {
  return 333 * 2 ** (failures - 1) * (1 - random / 2);
}

/** In milliseconds. The header holds seconds or a date, which counts from the reply's own `Date`. */
export function retryAfterOf(header: string | undefined, replyDate: string | undefined): number | undefined {
  if (header === undefined) return undefined;
  const wait = /^\d+(\.\d+)?$/.test(header)
    ? Number(header) * 1000
    : Date.parse(header) - (Date.parse(replyDate ?? "") || Date.now());
  return Number.isNaN(wait) ? undefined : Math.max(0, wait);
}
