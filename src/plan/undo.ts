import { arrange, editOf, type Plan, toChange, updateMethodOf } from "./change.js";

/** The plan that takes back the changes of another that are still to be made. */
export function reverse(plan: Plan): Plan {
  const changes = plan.changes.flatMap((change) => {
    const edit = change.status === "already" ? undefined : editOf(change.after, change.before);
    return edit ? [toChange(edit, { id: edit.action === "update" ? change.id : null }, updateMethodOf(change))] : [];
  });
  return { ...plan, ...arrange(changes), diagnostics: [] };
}
