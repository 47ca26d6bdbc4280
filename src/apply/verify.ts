import type { LiveList } from "../claim/claim.js";
import { type ClaimsyncError, expected } from "../claim/error.js";
import type { Change } from "../plan/change.js";
import type { Client } from "../tenant/client.js";
import { type Evidence, evidenceIn, judge, mayLag, type Verdict } from "./judge.js";
import type { Answer } from "./write.js";

/** Waits before each reading: a list may lag behind a write for a few seconds. */
const LAG_WAITS = [0, 250, 500, 1000, 2000, 2000];

/** Reads the list until lag no longer explains what it lacks, and judges each change by it. */
export async function verify(
  answers: ReadonlyMap<Change, Answer>,
  client: Client,
  signal: AbortSignal | undefined,
): Promise<Map<Change, Verdict>> {
  let evidence: Evidence | undefined;
  let unread: ClaimsyncError | undefined;
  const note = (list: LiveList): Evidence => (evidence = evidenceIn(list));

  for (const wait of answers.size > 0 ? LAG_WAITS : []) {
    if (wait > 0) await client.clock.sleep(wait, signal);
    try {
      const shown = note(await client.list({ signal }));
      unread = undefined;
      if (![...answers].some(([change, answer]) => mayLag(change, answer, shown))) break;
    } catch (thrown) {
      unread = expected(thrown);
      // Writes that are still arriving move a long list between its pages, which is lag too.
      if (unread.code !== "doubtful-list") break;
    }
  }
  // Even an interrupted apply reads once, so that its report is true.
  if (unread?.code === "interrupted") await client.read({ hurried: true }).then(note, expected);
  return new Map([...answers].map(([change, answer]) => [change, judge(change, answer, evidence, unread)]));
}
