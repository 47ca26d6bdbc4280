import { type ClaimsyncError, expected } from "../claim/error.js";
import { textOf } from "../claim/json.js";
import type { Change } from "../plan/change.js";
import { standingIn } from "../plan/recheck.js";
import type { Client } from "../tenant/client.js";
import type { FaultKind } from "../tenant/retry.js";
import type { WriteWatch } from "../tenant/transport.js";
import { Traffic } from "./traffic.js";

/** What the replies said of a write. Only a list read afterwards says what became of it. */
export type Answer =
  /** `repeatId` is the id that a create got when it was sent for a second time. */
  | { readonly kind: "accepted"; readonly repeatId?: string }
  /** `uncertain` may have landed; `pending` timed out, and may land yet. */
  | { readonly kind: "refused" | "uncertain" | "pending"; readonly error: ClaimsyncError };

export interface Writing {
  readonly concurrency: number;
  readonly signal?: AbortSignal;
  readonly onAnswer: () => void;
}

/** When this many changes in a row use up their retries, the tenant is down, and the rest is not sent. */
const MOST_OUTAGES = 8;
const OUTAGE_CODES = new Set(["unreachable", "tls-failure", "tenant-failure", "throttled", "credentials-refused"]);

/** The answers to the changes that were sent. */
export async function writeAll(
  changes: readonly Change[],
  client: Client,
  { concurrency, signal, onAnswer }: Writing,
): Promise<Map<Change, Answer>> {
  const answers = new Map<Change, Answer>();
  const traffic = new Traffic(() => client.list({ signal }));
  const queue = changes.values();
  let outages = 0;
  const work = async (): Promise<void> => {
    for (const change of queue) {
      if (signal?.aborted || outages >= MOST_OUTAGES) return;
      const answer = await traffic.write(() => write(change, client, traffic, signal));
      if (!answer) return;
      outages = "error" in answer && OUTAGE_CODES.has(answer.error.code) ? outages + 1 : 0;
      answers.set(change, answer);
      onAnswer();
    }
  };
  await Promise.all(Array.from({ length: Math.min(concurrency, changes.length) }, work));
  return answers;
}

/**
 * After an attempt that may have landed, this reads before it sends again, so nothing is doubled. Undefined when it
 * was interrupted before anything could land.
 */
async function write(
  change: Change,
  client: Client,
  traffic: Traffic,
  signal: AbortSignal | undefined,
): Promise<Answer | undefined> {
  const doubts: FaultKind[] = [];
  let doubtsRead = 0;
  let landed = false;
  const watch: WriteWatch = {
    uncertain: (kind) => doubts.push(kind),
    mayRepeat: async () => {
      if (doubtsRead === doubts.length) return true;
      const { at } = standingIn(await traffic.quietList())(change);
      [doubtsRead, landed] = [doubts.length, at === "after"];
      return at === "before";
    },
  };
  const { method, path, body } = change.request;
  const headers = {
    ...(body && { "content-type": "application/scim+json" }),
    ...(change.version && { "if-match": change.version }),
    // Where the tenant honours it, this makes a create repeatable even while its list lags.
    ...(method === "POST" && { "opc-retry-token": crypto.randomUUID() }),
  };
  const content = { headers, body: body && JSON.stringify(body) };

  try {
    const { json } = await client.transport.send({ method, path, content: async () => content, watch }, { signal });
    return { kind: "accepted", repeatId: method === "POST" && doubts.length > 0 ? textOf(json?.id) : undefined };
  } catch (thrown) {
    const error = expected(thrown);
    if (landed) return { kind: "accepted" };
    if (doubts.length > 0) {
      return { kind: doubts.at(-1) === "timeout" && error.code === "unreachable" ? "pending" : "uncertain", error };
    }
    return error.code === "interrupted" ? undefined : { kind: "refused", error };
  }
}
