import { type Diagnostic, error } from "../claim/diagnostic.js";
import { matchesAny } from "../claim/names.js";
import type { TargetSettings } from "../claim/target.js";
import { countOf, quote } from "../claim/text.js";
import { type Change, summarize } from "./change.js";

export function guardDeletes(changes: readonly Change[], { name: target, maxDeletes }: TargetSettings): Diagnostic[] {
  const deletes = summarize(changes).delete;
  if (deletes <= maxDeletes) return [];
  const message = `The plan deletes ${countOf(deletes, "claim")}, and the limit is ${maxDeletes}. If that is meant, pass --max-deletes ${deletes}, or raise "maxDeletes" in claimsync.yaml.`;
  return [error("max-deletes", message, { target })];
}

/** Holds any changes, a saved plan's too, to `owns` and `protect` as they are now. */
export function guardOwnership(
  changes: readonly Change[],
  { name: target, owns, protect }: TargetSettings,
): Diagnostic[] {
  return changes.flatMap(({ action, name, before, declaredAt }) => {
    const foreign = [name, before?.name ?? name].find((each) => !matchesAny(owns, each));
    if (foreign !== undefined) {
      const message = `The plan would ${action} ${quote(foreign)}, which is outside "owns". If it is yours, add it to "owns" in claimsync.yaml.`;
      return [error("not-owned", message, { ...declaredAt, target })];
    }
    if (action !== "delete" || !matchesAny(protect, name)) return [];
    const message = `The plan would delete ${quote(name)}, which is protected. To allow that, take it out of "protect" in claimsync.yaml.`;
    return [error("protected", message, { ...declaredAt, target })];
  });
}
