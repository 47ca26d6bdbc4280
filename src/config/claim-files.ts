import { type Diagnostic, isError } from "../claim/diagnostic.js";
import { collecting, failure } from "../claim/error.js";
import { countOf } from "../claim/text.js";
import { type Entries, entriesOf } from "./claim-entries.js";
import type { FoundFile } from "./find-files.js";
import { readDocuments } from "./read/file.js";
import { LIMITS } from "./read/limits.js";
import { placeOf, tooManyValues } from "./read/tree.js";

/** Reads each claim file once, however many targets share it, and holds all of them to the limits together. */
export class ClaimFiles {
  readonly diagnostics: Diagnostic[] = [];
  readonly #read = new Map<string, readonly Entries[]>();
  #size = 0;
  #claims = 0;

  entriesOf(files: readonly FoundFile[]): Entries {
    const documents = files.flatMap((file) => this.#read.get(file.realPath) ?? this.#readFile(file));
    return { nodes: documents.flatMap(({ nodes }) => nodes), saysNone: documents.some(({ saysNone }) => saysNone) };
  }

  get failed(): boolean {
    return this.diagnostics.some(isError);
  }

  #readFile(file: FoundFile): readonly Entries[] {
    const parsed = collecting(this.diagnostics, () => readDocuments(file));
    for (const diagnostic of parsed?.diagnostics ?? []) this.diagnostics.push(diagnostic);
    this.#size += parsed?.size ?? 0;
    if (this.#size > LIMITS.values) throw tooManyValues({ file: file.name, line: 1, column: 1 });

    const documents = (parsed?.documents ?? []).map((document) => {
      const entries = entriesOf(document, this.diagnostics);
      const firstTooMany = entries.nodes[LIMITS.claims - this.#claims];
      if (firstTooMany) {
        const message = `The files hold more than the limit of ${countOf(LIMITS.claims, "claim")}. Split them into several projects.`;
        throw failure("limit-exceeded", message, placeOf(firstTooMany));
      }
      this.#claims += entries.nodes.length;
      return entries;
    });
    this.#read.set(file.realPath, documents);
    return documents;
  }
}
