import { error, isError, warning } from "../claim/diagnostic.js";
import { collecting } from "../claim/error.js";
import { quote } from "../claim/text.js";
import { brokenRules } from "../config/lint/live-claim.js";
import { savedPlanText } from "../config/saved-plan.js";
import { createFile } from "../config/write-file.js";
import { guardOwnership } from "../plan/guards.js";
import { reverse } from "../plan/undo.js";
import { applyHint, hasWork, type Planned } from "./planning.js";
import type { Session } from "./session.js";

/** A file that exists is the way back from an earlier run. With nothing left to do, that is no obstacle. */
export function saveUndo(planned: readonly Planned[], path: string, paths: readonly string[], session: Session): void {
  const file = session.file(path);
  const undos = planned.map(({ plan, target }) => ({ plan: reverse(plan), target }));
  const plans = undos.map(({ plan }) => plan);
  const irregular = plans
    .flatMap(({ changes }) => changes)
    .filter(({ after }) => after && [...brokenRules(after)].some(isError))
    .map(({ name }) => warning("invalid-live-claim", `${quote(name)} is restored as it was, though it breaks a rule.`));
  const created = collecting(session.diagnostics, () => createFile(file, savedPlanText(plans, irregular)));
  if (created === undefined || !hasWork(planned)) return;
  if (!created) {
    const message = "The undo file exists, and is never overwritten, so nothing was written. Name a new file.";
    session.note([error("file-exists", message, { file: file.name })]);
    return;
  }
  session.say(`To take this back: ${applyHint(file, paths, session)}`);
  session.say("");
  for (const { message, target } of undos.flatMap((undo) => guardOwnership(undo.plan.changes, undo.target))) {
    session.note([warning("protected", `Undoing would be refused. ${message}`, { target })]);
  }
}
