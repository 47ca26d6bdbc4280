import { Option } from "commander";
import type { Command } from "../../command.js";
import { jobOptions } from "../../job-options.js";
import { onlyOption, projectOptions, tenantOptions } from "../../options.js";

export const pull: Command<{ dryRun?: boolean; into?: string }> = {
  usage: "pull [paths...]",
  summary: "edit the claim files to match one target's tenant",
  examples: [
    { purpose: "See how the files would change", line: "claimsync pull --target prod --dry-run" },
    { purpose: "Keep a hand edit of one claim", line: "claimsync pull --target prod --only tier" },
  ],
  options: () => [
    new Option("--dry-run", "print the diff, and write no file"),
    new Option("--into <file>", "where undeclared claims go (default: pulled.yaml)"),
    onlyOption(),
    ...projectOptions({ variables: true }),
    ...tenantOptions(),
  ],

  async run(paths, flags, printer) {
    const { pullClaims } = await import("../../../run/jobs/changes/pull.js");
    return { result: await pullClaims(jobOptions(paths, flags, printer)) };
  },
};
