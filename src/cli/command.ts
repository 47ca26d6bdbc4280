import type { Option } from "commander";
import type { Report } from "../report/report.js";
import type { Flags } from "./options.js";
import type { Session } from "./session.js";

export interface Outcome {
  /** The fields of the JSON document, beside `formatVersion` and `diagnostics`. */
  readonly fields: object;
  readonly report: Report;
  /** The fields are the whole JSON document. */
  readonly bare?: boolean;
  /** Default: 0, or 1 when the session holds an error, which always wins. */
  readonly exitCode?: 1 | 2;
  /** Runs, and is awaited, after the result is printed. */
  readonly afterwards?: () => unknown;
}

export interface Command<Own = object> {
  /** The name, and its arguments as help shows them. */
  readonly usage: string;
  readonly summary: string;
  readonly options: readonly Option[];
  /** The fields that the JSON document has even when the command fails. */
  readonly emptyFields?: object;
  run(args: readonly string[], flags: Flags & Own, session: Session): Promise<Outcome>;
}
