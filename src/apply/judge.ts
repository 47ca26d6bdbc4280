import { type LiveList, sameClaim } from "../claim/claim.js";
import type { Code } from "../claim/codes.js";
import { type Diagnostic, error } from "../claim/diagnostic.js";
import type { ClaimsyncError } from "../claim/error.js";
import { indexByName } from "../claim/names.js";
import { quote } from "../claim/text.js";
import type { Change, Status } from "../plan/change.js";
import { TenantError } from "../tenant/tenant-error.js";
import type { Answer } from "./write.js";

export interface Verdict {
  readonly change: Change;
  readonly diagnostic?: Diagnostic;
}

/** What a list shows of changes that were sent. */
export interface Evidence {
  shows(change: Change): boolean;
  holders(name: string): number;
  has(id: string): boolean;
}

export function evidenceIn({ claims }: LiveList): Evidence {
  const byId = new Map(claims.map(({ id, claim }) => [id, claim]));
  const named = indexByName(claims, ({ claim }) => claim.name);
  return {
    has: (id) => byId.has(id),
    holders: (name) => named(name).length,
    shows: ({ id, after }) => {
      const original = id === null ? undefined : byId.get(id);
      if (!after) return original === undefined;
      if (original) return sameClaim(original, after);
      const [live, double] = named(after.name);
      return live !== undefined && double === undefined && sameClaim(live.claim, after);
    },
  };
}

/** Whether the replies told of something that a list does not show yet, so that a later one might. */
export function mayLag(change: Change, answer: Answer, evidence: Evidence): boolean {
  if (answer.kind === "accepted" && answer.repeatId) return !evidence.has(answer.repeatId);
  if (answer.kind !== "refused") return !evidence.shows(change);
  if (change.action === "delete") return statusOf(answer.error) === 404 && !evidence.shows(change);
  return statusOf(answer.error) === 409 && evidence.holders(change.name) === 0;
}

/** A change's true status: the list decides, and the replies only explain. `unread` is why reading stopped early. */
export function judge(
  change: Change,
  answer: Answer,
  evidence: Evidence | undefined,
  unread: ClaimsyncError | undefined,
): Verdict {
  if (evidence?.shows(change)) {
    return { change: { ...change, status: answer.kind === "refused" ? "already" : "applied" } };
  }

  if (unread && answer.kind !== "refused") {
    const event = "error" in answer && answer.error.code !== "interrupted" ? answer.error.message : "It was sent.";
    return verdict(
      change,
      "unknown",
      "unverified",
      `${event} Reading it back failed, so plan again to see: ${unread.message}`,
    );
  }
  if (answer.kind === "pending") {
    return verdict(
      change,
      "unknown",
      "unverified",
      `${answer.error.message} The list does not show the write, but it may land yet.`,
    );
  }
  if ("error" in answer) {
    return verdict(change, "failed", answer.error.code as Code, explain(change, answer.error, evidence));
  }
  const cause =
    evidence && evidence.holders(change.name) > 1
      ? 'The tenant now holds that name more than once. See them with "claimsync list", and delete all but one.'
      : "The tenant accepted the write, but its list does not show the claim as it was sent. Plan again to see what it holds.";
  return verdict(change, "failed", "not-stored", cause);
}

function statusOf(refusal: ClaimsyncError): number | undefined {
  return refusal instanceof TenantError ? refusal.status : undefined;
}

function explain({ name, before }: Change, refusal: ClaimsyncError, evidence: Evidence | undefined): string {
  if (statusOf(refusal) !== 409 || !evidence) return refusal.message;
  if (before?.name === name) return `${refusal.message} The claim may have changed since it was read. Plan again.`;
  return evidence.holders(name) === 0
    ? `${refusal.message} No list shows that name, so it is probably reserved. Use another name.`
    : `${refusal.message} Someone else has taken that name since the list was read. Plan again.`;
}

function verdict(change: Change, status: Status, code: Code, cause: string): Verdict {
  const lead = status === "failed" ? `Could not ${change.action}` : `Could not confirm the ${change.action} of`;
  return {
    change: { ...change, status, error: cause },
    diagnostic: error(code, `${lead} ${quote(change.name)}. ${cause}`, change.declaredAt),
  };
}
