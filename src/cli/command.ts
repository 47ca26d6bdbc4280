import type { Option } from "commander";
import type { AnyResult } from "../run/results.js";
import type { Flags } from "./options.js";
import type { Printer } from "./printer.js";

export interface Finished {
  readonly result: AnyResult;
  /** Default: what follows from the result. */
  readonly exitCode?: number;
  /** Takes stdout for itself, so that the report goes to stderr. */
  readonly document?: readonly string[];
  /** Said on stderr, after the result. */
  readonly closingWords?: readonly string[];
}

interface Example {
  readonly purpose: string;
  /** As it is typed in a shell. */
  readonly line: string;
}

/** A command turns its flags into one job's options. It imports that job when it runs, so that no other pays for it. */
export interface Command<Own = object> {
  /** The name, and its arguments as help shows them. */
  readonly usage: string;
  readonly summary: string;
  readonly examples: readonly Example[];
  options(): readonly Option[];
  run(args: readonly string[], flags: Flags & Own, printer: Printer): Promise<Finished>;
}

export function nameOf({ usage }: Command): string {
  return usage.replace(/ .*/, "");
}
