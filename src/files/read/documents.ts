// Apart from file.ts, so that what only needs a file's bytes or text loads no parser.
import { type FileRef, readText } from "./file.js";
import { LIMITS } from "./limits.js";
import { parse } from "./parse.js";
import type { Parsed } from "./tree.js";

export function readDocuments(file: FileRef, maxBytes: number = LIMITS.fileBytes): Parsed {
  const { source, diagnostics } = readText(file, maxBytes);
  const parsed = parse(source);
  return { ...parsed, diagnostics: [...diagnostics, ...parsed.diagnostics] };
}
