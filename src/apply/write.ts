import { type ClaimsyncError, expected } from "../claim/error.js";
import type { Change } from "../plan/change.js";
import { standingIn } from "../plan/recheck.js";
import type { Client } from "../tenant/client.js";
import type { WriteWatch } from "../tenant/transport.js";

/** What the replies said of a write. Only a list read afterwards says what became of it. */
export type Answer =
  { readonly kind: "accepted" } | { readonly kind: "refused" | "uncertain"; readonly error: ClaimsyncError };

/**
 * Sends one change. After an attempt that may have landed, it reads before it sends again, so nothing is doubled.
 * Undefined when it was interrupted before anything could land.
 */
export async function write(
  change: Change,
  client: Client,
  signal: AbortSignal | undefined,
): Promise<Answer | undefined> {
  const state = { uncertain: false, unread: false, landed: false };
  const watch: WriteWatch = {
    uncertain: () => Object.assign(state, { uncertain: true, unread: true }),
    mayRepeat: async () => {
      if (!state.unread) return true;
      const { at } = standingIn(await client.list({ signal }))(change);
      Object.assign(state, { unread: false, landed: at === "after" });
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
    await client.transport.send({ method, path, content: async () => content, watch }, { signal });
    return { kind: "accepted" };
  } catch (thrown) {
    const error = expected(thrown);
    if (state.landed) return { kind: "accepted" };
    if (state.uncertain) return { kind: "uncertain", error };
    return error.code === "interrupted" ? undefined : { kind: "refused", error };
  }
}
