import type { Change, Plan } from "./change.js";

/** The version of every JSON document that the CLI prints, and of saved plans. */
export const FORMAT_VERSION = 1;

export type ChangeDocument = Omit<Change, "version" | "declaredAt">;

export interface PlanDocument extends Omit<Plan, "changes" | "diagnostics"> {
  readonly changes: readonly ChangeDocument[];
}

/** A plan as schemas/plan.schema.json describes it. It does not depend on which file a claim is in. */
export function toDocument({ name, url, summary, changes, unmanaged }: Plan): PlanDocument {
  return { name, url, summary, changes: changes.map(changeDocument), unmanaged };
}

function changeDocument({
  action,
  name,
  id,
  before,
  after,
  lastModified,
  request,
  status,
  error,
}: Change): ChangeDocument {
  return { action, name, id, before, after, lastModified, request, status, error };
}
