// Which live claims a pull is about.
import { type Claim, type LiveClaim, sameClaim } from "../../claim/claim.js";
import { foldName, groupBy, nameMatcher } from "../../claim/names.js";
import type { Target } from "../../claim/target.js";
import { type Diagnostic, error, notice } from "../../diagnostics/diagnostic.js";
import { throwIfErrors } from "../../diagnostics/error.js";
import { countOf, quote } from "../../diagnostics/text.js";
import { candidatesText, type Match, match } from "../../plan/match.js";
import { chosenBy } from "../../plan/only.js";

/** What the files said of a claim, and what they say afterwards, which is what the tenant holds. */
export interface PulledClaim {
  readonly name: string;
  readonly action: "add" | "edit";
  readonly before: Claim | null;
  readonly after: Claim;
}

export interface Choice {
  /** With those that already match, which must go on matching. */
  readonly pulled: ReadonlySet<LiveClaim>;
  readonly claims: readonly PulledClaim[];
  readonly diagnostics: readonly Diagnostic[];
}

export function choosePulled(target: Target, live: readonly LiveClaim[]): Choice {
  const [isOwned, isChosen] = [nameMatcher(target.owns), chosenBy(target.only)];
  const { matches, undeclared } = match(target.claims, live);
  const isAsked = (each: Match): boolean => [each.desired, ...each.live].some(({ claim }) => isChosen(claim.name));
  const chosen = matches.filter(isAsked);
  const elsewhere = new Set(target.leftOutClaims?.names.map(({ name }) => foldName(name)));
  const strays = undeclared.filter(
    ({ claim: { name } }) => isOwned(name) && isChosen(name) && !elsewhere.has(foldName(name)),
  );
  const unreadable = target.leftOutClaims?.unreadable;
  const added = unreadable ? [] : strays;

  const groups = [...chosen.map((each) => each.live), ...groupBy(added, ({ claim }) => claim.name).values()];
  throwIfErrors(groups.filter(({ length }) => length > 1).map((group) => ambiguous(group, target.name)));
  const pairs = [
    ...chosen.flatMap((each) => each.live.map(({ claim }) => ({ before: each.desired.claim, after: claim }))),
    ...added.map(({ claim }) => ({ before: null, after: claim })),
  ];
  const claims = pairs
    .filter(({ before, after }) => !before || !sameClaim(before, after))
    .map((pair): PulledClaim => ({ name: pair.after.name, action: pair.before ? "edit" : "add", ...pair }));

  const diagnostics = chosen
    .filter((each) => each.live.length === 0)
    .map(({ desired }) => {
      const message = `${quote(desired.claim.name)} is not in the tenant, and stays declared. Apply to create it, or remove it by hand.`;
      return notice("not-live", message, { ...desired.declaredAt, target: target.name });
    });
  if (added.length < strays.length) {
    const message = `No claim is added, as the paths leave out ${unreadable}, which may declare it. Drop the paths.`;
    diagnostics.push(notice("left-out", message, { target: target.name }));
  }
  const skipped = [
    ...matches.filter((each) => !isAsked(each) && each.live.some(({ claim }) => !sameClaim(claim, each.desired.claim))),
    ...undeclared.filter(({ claim }) => isOwned(claim.name) && !isChosen(claim.name)),
  ];
  if (skipped.length > 0) {
    const message = `--only leaves out ${countOf(skipped.length, "other change")}.`;
    diagnostics.push(notice("left-out", message, { target: target.name }));
  }
  return { pulled: new Set(groups.flat()), claims, diagnostics };
}

function ambiguous(group: readonly LiveClaim[], target: string): Diagnostic {
  const message = `A file can declare only one of ${candidatesText(group)}. Rename or delete all but one in the tenant, or leave the name out with --only.`;
  return error("ambiguous-name", message, { target });
}
