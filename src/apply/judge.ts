import { type LiveList, sameClaim } from "../claim/claim.js";
import type { Code } from "../claim/codes.js";
import { type Diagnostic, error } from "../claim/diagnostic.js";
import type { ClaimsyncError } from "../claim/error.js";
import { indexByName } from "../claim/names.js";
import { quote } from "../claim/text.js";
import type { Change, Status } from "../plan/change.js";
import { TenantError } from "../tenant/tenant-error.js";
import type { ReadBack } from "./verify.js";
import type { Answer } from "./write.js";

export interface Verdict {
  readonly change: Change;
  readonly diagnostic?: Diagnostic;
}

/** What a list shows of changes that were sent. */
export interface Evidence {
  shows(change: Change): boolean;
  holds(name: string): boolean;
}

export function evidenceIn({ claims }: LiveList): Evidence {
  const byId = new Map(claims.map(({ id, claim }) => [id, claim]));
  const named = indexByName(claims, ({ claim }) => claim.name);
  return {
    holds: (name) => named(name).length > 0,
    shows: ({ id, after }) => {
      const original = id === null ? undefined : byId.get(id);
      if (!after) return original === undefined;
      if (original) return sameClaim(original, after);
      const [live, double] = named(after.name);
      return live !== undefined && double === undefined && sameClaim(live.claim, after);
    },
  };
}

/** A change's true status: the list decides, and the replies only explain. */
export function judge(change: Change, answer: Answer, evidence: Evidence | undefined, { failure }: ReadBack): Verdict {
  if (evidence?.shows(change))
    return { change: { ...change, status: answer.kind === "refused" ? "already" : "applied" } };

  if (failure && answer.kind !== "refused") {
    const event = "error" in answer && answer.error.code !== "interrupted" ? answer.error.message : "It was sent.";
    return verdict(
      change,
      "unknown",
      "unverified",
      `${event} Reading it back failed, so plan again to see: ${failure.message}`,
    );
  }
  if ("error" in answer)
    return verdict(change, "failed", answer.error.code as Code, explain(change, answer.error, evidence));
  const cause =
    "The tenant accepted the write, but its list does not show the claim as it was sent. Plan again to see what it holds.";
  return verdict(change, "failed", "not-stored", cause);
}

function explain({ name, before }: Change, refusal: ClaimsyncError, evidence: Evidence | undefined): string {
  if (!(refusal instanceof TenantError) || refusal.status !== 409 || !evidence) return refusal.message;
  return before?.name !== name && !evidence.holds(name)
    ? `${refusal.event} No list shows that name, so it is probably reserved. Use another name.`
    : `${refusal.event} Someone else has changed the tenant since it was read. Plan again.`;
}

function verdict(change: Change, status: Status, code: Code, cause: string): Verdict {
  const lead = status === "failed" ? `Could not ${change.action}` : `Could not confirm the ${change.action} of`;
  return {
    change: { ...change, status, error: cause },
    diagnostic: error(code, `${lead} ${quote(change.name)}. ${cause}`, change.declaredAt),
  };
}
