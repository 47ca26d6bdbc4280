import { Composer, type CST, Lexer, type ParsedNode, Parser } from "yaml";
import type { Diagnostic } from "../../claim/diagnostic.js";
import { failure } from "../../claim/error.js";
import { countOf } from "../../claim/text.js";
import { LIMITS } from "./limits.js";
import type { Source } from "./source.js";
import { syntaxError, tabErrors } from "./syntax-error.js";
import { isNull, type Node, type Parsed, tooDeep } from "./tree.js";
import { TreeBuilder } from "./yaml-tree.js";

/** One mistake confuses a parser for the rest of its document, so each document reports only its first. */
interface Mistake {
  readonly offset: number;
  readonly cause: string;
}

const MOST_MISTAKES = 20;

export function parseYaml(source: Source): Parsed {
  const builder = new TreeBuilder(source);
  const documents: Node[] = [];
  const mistakes: Mistake[] = [];
  let broken = false;

  for (const token of tokensOf(source)) {
    if (token.type === "document") {
      const { contents, mistake } = compose(token);
      broken = mistake !== undefined;
      if (mistake) mistakes.push(mistake);
      else documents.push(builder.document(contents));
    } else if (!broken) {
      const mistake = strayText(token);
      broken = mistake !== undefined;
      if (mistake) mistakes.push(mistake);
    }
    if (mistakes.length >= MOST_MISTAKES) break;
  }
  return {
    documents: documents.filter((document) => !isNull(document)),
    diagnostics: [...explain(source, mistakes), ...builder.diagnostics],
    size: builder.size,
  };
}

/** Feeds the parser by hand, so that a limit is met before the memory is spent. */
function* tokensOf(source: Source): Generator<CST.Token> {
  const parser = new Parser();
  let count = 0;
  for (const lexeme of new Lexer().lex(source.text)) {
    for (const token of parser.next(lexeme)) {
      count = 0;
      yield token;
    }
    if (parser.stack.length > LIMITS.depth + 2) throw tooDeep(source.place(parser.offset));
    if (++count > LIMITS.yamlTokens) {
      const limit = countOf(LIMITS.yamlTokens, "token");
      const message = `This YAML document is over the limit of ${limit} (words, spaces and signs). Split it into several files, or with "---".`;
      throw failure("limit-exceeded", message, source.place(parser.offset));
    }
  }
  yield* parser.end();
}

type Origin = number | readonly [number, ...number[]] | { readonly offset: number };

function compose(token: CST.Document): { contents: ParsedNode | null; mistake?: Mistake } {
  let mistake: Mistake | undefined;
  // Left to itself, the composer builds an Error with a stack for each of a million mistakes.
  const onError = (origin: Origin, _code: string, cause: string, isWarning?: boolean): void => {
    const offset = typeof origin === "number" ? origin : "offset" in origin ? origin.offset : origin[0];
    if (!isWarning && offset < (mistake?.offset ?? Infinity)) mistake = { offset, cause };
  };
  // The failsafe schema leaves every scalar as text. Its own check for repeated keys takes quadratic time.
  const composer = Object.assign(new Composer({ schema: "failsafe", uniqueKeys: false }), { onError } as object);
  const [document] = composer.compose([token]);
  const [unreported] = document?.errors ?? [];
  if (unreported) onError(unreported.pos, unreported.code, unreported.message);
  return { contents: document?.contents ?? null, mistake };
}

/** Text between documents that belongs to none. */
function strayText(token: CST.Token): Mistake | undefined {
  if (token.type === "error") return { offset: token.offset, cause: token.message };
  if (token.type === "directive" && !token.source.startsWith("%YAML")) {
    return { offset: token.offset, cause: "Unknown directive" };
  }
  const trailing = token.type === "doc-end" ? token.end : undefined;
  const stray = trailing?.find(({ type }) => type !== "space" && type !== "comment" && type !== "newline");
  return stray && { offset: stray.offset, cause: "Text after the end of a document" };
}

function explain(source: Source, mistakes: readonly Mistake[]): Diagnostic[] {
  const tabs = mistakes.length > 0 ? tabErrors(source) : [];
  return tabs.length > 0 ? tabs : mistakes.map(({ offset, cause }) => syntaxError(source, "YAML", offset, cause));
}
