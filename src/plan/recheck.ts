import { type Claim, type LiveClaim, type LiveList, sameClaim } from "../claim/claim.js";
import { type Diagnostic, error } from "../claim/diagnostic.js";
import { indexByName } from "../claim/names.js";
import { quote } from "../claim/text.js";
import { type Change, type Plan, toChange, updateMethodOf } from "./change.js";

/** Where the tenant stands with respect to one change. */
export interface Standing {
  readonly at: "before" | "after" | "neither";
  readonly live?: LiveClaim;
}

/** Finds each change's claim by name, and a renamed one by both its names. */
export function standingIn(list: LiveList): (change: Change) => Standing {
  const named = indexByName(list.claims, ({ claim }) => claim.name);
  return (change) => {
    const { before, after, id } = change;
    const found = [...new Set([before, after].flatMap((claim) => (claim ? named(claim.name) : [])))];
    // A tenant that holds one name twice can still have each of the two deleted.
    const [live, rival] =
      after === null && found.some((each) => each.id === id) ? found.filter((each) => each.id === id) : found;
    const is = (claim: Claim | null): boolean => (claim && live ? sameClaim(claim, live.claim) : !claim && !live);
    if (rival) return { at: "neither", live };
    return { at: is(after) ? "after" : is(before) ? "before" : "neither", live };
  };
}

/**
 * Holds a plan that has aged against the tenant as it is now. Requests are rebuilt with the live ids, changes that
 * have happened are `already`, and anything else makes the plan stale.
 */
export function recheck(plan: Plan, list: LiveList): Plan {
  const standingOf = standingIn(list);
  const stale: Diagnostic[] = [];
  const changes = plan.changes.map((change): Change => {
    const { at, live } = standingOf(change);
    if (at === "neither") stale.push(staleError(change, live, plan.name));
    const origin = { ...(live ?? change), declaredAt: change.declaredAt };
    return { ...toChange(change, origin, updateMethodOf(change)), ...(at === "after" && { status: "already" }) };
  });
  return { ...plan, changes, diagnostics: [...plan.diagnostics, ...stale] };
}

function staleError({ name, action }: Change, live: LiveClaim | undefined, target: string): Diagnostic {
  const by = live?.lastModified.by ? ` by ${quote(live.lastModified.by)}` : "";
  const event = live ? `${action === "create" ? "created" : "changed"}${by}` : "deleted";
  const message = `The plan is stale: ${quote(name)} was ${event} since it was made, so it was not applied. Plan again.`;
  return error("stale-plan", message, { target });
}
