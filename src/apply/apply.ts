import { setMaxListeners } from "node:events";
import { type Diagnostic, error, notice } from "../claim/diagnostic.js";
import { failure, throwIfErrors } from "../claim/error.js";
import { countOf, quote } from "../claim/text.js";
import { type Change, type Plan, succeeded } from "../plan/change.js";
import { recheck } from "../plan/recheck.js";
import type { Client } from "../tenant/client.js";
import type { Verdict } from "./judge.js";
import { verify } from "./verify.js";
import { writeAll } from "./write.js";

export interface ApplyOptions {
  /** Starts nothing new. Writes in flight end and are read back, and the result says what became of each change. */
  readonly signal?: AbortSignal;
  /** Writes in flight at once. Default: 8. */
  readonly concurrency?: number;
  /** The plan was made a moment ago, so the tenant is not read again before the first write. Default: false. */
  readonly fresh?: boolean;
  readonly onProgress?: (progress: { readonly done: number; readonly total: number }) => void;
}

/** The plan, with a `status` on every change. */
export interface ApplyResult extends Plan {
  /** Every change is `applied` or `already`. */
  readonly ok: boolean;
}

const DEFAULT_CONCURRENCY = 8;

/**
 * Sends a plan's requests and reads them back. Rejects only before the first write: for a plan with errors, a stale
 * one, or one for another tenant. After that, failures are in the result.
 */
export async function apply(plan: Plan, client: Client, options: ApplyOptions = {}): Promise<ApplyResult> {
  const { concurrency = DEFAULT_CONCURRENCY, fresh, onProgress } = options;
  if (!(concurrency >= 1)) throw failure("usage", "concurrency must be 1 or more.");
  throwIfErrors(plan.diagnostics);
  checkTenant(plan, client.url);
  // Our own signal, since every worker listens to it, and Node warns about more than ten listeners.
  const signal = options.signal && AbortSignal.any([options.signal]);
  if (signal) setMaxListeners(0, signal);
  const current = fresh || plan.changes.length === 0 ? plan : recheck(plan, await client.list({ signal }));
  throwIfErrors(current.diagnostics);

  const pending = current.changes.filter(({ status }) => status !== "already");
  let done = 0;
  const onAnswer = (): void => onProgress?.({ done: ++done, total: pending.length });
  const run = async (changes: readonly Change[]): Promise<Map<Change, Verdict>> =>
    verify(await writeAll(changes, client, { concurrency, signal, onAnswer }), client, signal);

  // Deletes wait until the rest has been read back: a replacement that was not stored must not cost the original.
  const first = await run(pending.filter(({ action }) => action !== "delete"));
  const mayDelete = [...first.values()].every(({ change }) => succeeded(change));
  const verdicts = new Map([
    ...first,
    ...(await run(pending.filter(({ action }) => mayDelete && action === "delete"))),
  ]);

  const changes = current.changes.map(
    (change): Change =>
      verdicts.get(change)?.change ?? { ...change, status: change.status === "already" ? "already" : "skipped" },
  );
  const problems = [...verdicts.values()].flatMap(({ diagnostic }) => diagnostic ?? []);
  const diagnostics = [...problems, ...skippedNote(changes, signal)].map((each) => ({ ...each, target: plan.name }));
  return { ...current, changes, diagnostics: [...current.diagnostics, ...diagnostics], ok: changes.every(succeeded) };
}

export function checkTenant(plan: Plan, url: string): void {
  if (plan.url === url) return;
  const message = `The plan was made for ${quote(plan.url)}, but the target is ${quote(url)}. Plan again for this tenant.`;
  throw failure("wrong-tenant", message, { target: plan.name });
}

function skippedNote(changes: readonly Change[], signal: AbortSignal | undefined): Diagnostic[] {
  const skipped = changes.filter(({ status }) => status === "skipped");
  if (skipped.length === 0) return [];
  const count = countOf(skipped.length, "change");
  if (signal?.aborted) {
    return [error("interrupted", `Interrupted, with ${count} not started. Run the command again to finish.`)];
  }
  const cause = skipped.every(({ action }) => action === "delete")
    ? "deletes only run when all else has succeeded"
    : "the tenant kept failing";
  return [notice("skipped", `${count} skipped: ${cause}. Fix what failed, and run the command again.`)];
}
