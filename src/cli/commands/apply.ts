import { Option } from "commander";
import { error, isError, warning } from "../../claim/diagnostic.js";
import { collecting } from "../../claim/error.js";
import { savedPlanText } from "../../config/saved-plan.js";
import { createFile } from "../../config/write-file.js";
import { apply as applyPlan, type Plan } from "../../index.js";
import { skipRest } from "../../plan/change.js";
import { toDocument } from "../../plan/document.js";
import { guardOwnership } from "../../plan/guards.js";
import { reverse } from "../../plan/undo.js";
import { applyReport, planReport } from "../../report/plans.js";
import { reportText } from "../../report/report.js";
import { askForApproval, fromSavedPlan } from "../approval.js";
import type { Command } from "../command.js";
import { policyOptions, projectOptions, tenantOptions } from "../options.js";
import { applyHint, type Planned, planTargets } from "../planning.js";
import type { Session } from "../session.js";
import { loadTargets, onlyTarget } from "../targets.js";
import { canAsk, catchInterrupts, showProgress } from "../terminal.js";

export const apply: Command<{ autoApprove?: boolean; plan?: string; undo?: string; allTargets?: boolean }> = {
  usage: "apply [paths...]",
  summary: "plan, ask, write, and read the writes back",
  options: [
    new Option("--auto-approve", "do not ask"),
    new Option("--plan <file>", "apply a saved plan, without asking"),
    new Option("--undo <file>", "first save a plan that takes the changes back"),
    new Option("--all-targets", "apply to every target, in the project's order").conflicts("target"),
    ...projectOptions({ variables: true }),
    ...policyOptions(),
    ...tenantOptions(),
  ],
  emptyFields: { targets: [] },

  async run(paths, flags, session) {
    const signal = catchInterrupts(() =>
      session.say("Stopping once the requests in flight have ended. Interrupt again to exit now."),
    );
    let planned: readonly Planned[];
    if (flags.plan === undefined) {
      const targets = await loadTargets(session, paths);
      if (!flags.allTargets && !flags.target) onlyTarget(targets, ", or all with --all-targets");
      planned = await planTargets(session, targets, signal);
    } else {
      planned = await fromSavedPlan(session, flags.plan, paths, signal);
    }

    const isText = (flags.format ?? "text") === "text";
    const asks = flags.plan === undefined && !flags.autoApprove;
    const proceeds = (): boolean => !session.diagnostics.some(isError);
    const shown = proceeds() && hasWork(planned) && (isText || (asks && canAsk()));
    if (shown) showPlans(planned, isText, session);
    if (proceeds() && hasWork(planned) && asks) planned = await askForApproval(session, planned, signal);
    if (proceeds() && flags.undo !== undefined) saveUndo(planned, flags.undo, session);

    if (!proceeds()) {
      const plans = planned.map(({ plan }) => plan);
      const report = shown && isText ? { sections: [] } : planReport(plans, session.diagnostics);
      return { fields: { targets: plans.map(skipRest).map(toDocument) }, report };
    }
    const results = await applyInOrder(planned, signal, session);
    return { fields: { targets: results.map(toDocument) }, report: applyReport(results, isText) };
  },
};

function hasWork(planned: readonly Planned[]): boolean {
  return planned.some(({ plan }) => plan.changes.some(({ status }) => status !== "already"));
}

function showPlans(planned: readonly Planned[], isText: boolean, session: Session): void {
  const output = isText ? session.stdout : session.stderr;
  session.flush();
  output.print([...reportText(planReport(planned.map(({ plan }) => plan)), output.paint), ""]);
}

/** A file that exists is the way back from an earlier run. With nothing left to do, that is no obstacle. */
function saveUndo(planned: readonly Planned[], path: string, session: Session): void {
  const file = session.file(path);
  const undos = planned.map(({ plan, target }) => ({ plan: reverse(plan), target }));
  const created = collecting(session.diagnostics, () =>
    createFile(
      file,
      savedPlanText(
        undos.map(({ plan }) => plan),
        [],
      ),
    ),
  );
  if (created === false && hasWork(planned)) {
    const message = "The undo file exists, and is never overwritten, so nothing was written. Name a new file.";
    session.note([error("file-exists", message, { file: file.name })]);
  }
  if (!created) return;
  session.say(`To take this back: ${applyHint(file, session)}`);
  session.say("");
  const obstacles = undos.flatMap(({ plan, target }) => guardOwnership(plan.changes, target));
  session.note(
    obstacles.map(({ message, target }) => warning("protected", `Undoing would be refused. ${message}`, { target })),
  );
}

/** Stops at the first target that fails. */
async function applyInOrder(planned: readonly Planned[], signal: AbortSignal, session: Session): Promise<Plan[]> {
  const results: Plan[] = [];
  let ok = true;
  for (const { plan, client } of planned) {
    if (!ok) {
      results.push(skipRest(plan));
      continue;
    }
    const result = await applyPlan({ ...plan, diagnostics: [] }, client, {
      signal,
      fresh: true,
      concurrency: session.flags.concurrency,
      onProgress: ({ done, total }) => showProgress(`Applying to ${plan.name}: ${done} of ${total}`),
    });
    session.note(result.diagnostics);
    results.push(result);
    ok = result.ok;
  }
  return results;
}
