import type { LiveList } from "../claim/claim.js";
import { type ClaimsyncError, expected } from "../claim/error.js";
import type { Client } from "../tenant/client.js";

/** Waits between readings: a list may lag behind a write for a few seconds. */
const LAG_WAITS = [250, 500, 1000, 2000, 2000];

export interface ReadBack {
  /** The last list that could be read. */
  readonly list?: LiveList;
  /** Why reading stopped early. What the list does not show is then unknown, not failed. */
  readonly failure?: ClaimsyncError;
}

/** Reads the list until it shows all that it should, or lag no longer explains why not. */
export async function readBack(
  client: Client,
  showsAll: (list: LiveList) => boolean,
  signal?: AbortSignal,
): Promise<ReadBack> {
  let list: LiveList | undefined;
  try {
    for (const wait of [0, ...LAG_WAITS]) {
      if (wait > 0) await client.clock.sleep(wait, signal);
      list = await client.list({ signal });
      if (showsAll(list)) break;
    }
    return { list };
  } catch (thrown) {
    const failure = expected(thrown);
    if (failure.code !== "interrupted") return { list, failure };
    // Even an interrupted apply reads once, so that its report is true.
    return { list: (await client.read({ hurried: true }).catch((again) => void expected(again))) ?? list, failure };
  }
}
