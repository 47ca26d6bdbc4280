import { type Alias, isAlias, isMap, isPair, isScalar, type Pair, type ParsedNode } from "yaml";
import { type Diagnostic, error } from "../../claim/diagnostic.js";
import { quote } from "../../claim/text.js";
import { LIMITS } from "./limits.js";
import type { Source } from "./source.js";
import { type Entry, type Node, placeOf, type Scalar, tooDeep, tooManyValues, withoutRepeats } from "./tree.js";

type ParsedPair = Pair<ParsedNode | null, ParsedNode | null>;

interface Anchored {
  readonly node: Node;
  readonly size: number;
  /** How many levels the node reaches below itself. */
  readonly height: number;
}

const STRING_TAG = "tag:yaml.org,2002:str";
const HARMLESS_TAG = /^tag:yaml\.org,2002:(str|int|float|bool|null|seq|map|merge)$/;

/** A long string costs as much to check as many short ones, so it counts as many. */
const CHARACTERS_PER_VALUE = 32;

/**
 * Turns composed YAML into our tree. An alias shares its anchor's node and adds that node's size to a total, so
 * one anchor may be used by every claim, while aliases of aliases meet the limit before anything is expanded.
 */
export class TreeBuilder {
  readonly diagnostics: Diagnostic[] = [];
  size = 0;
  readonly #source: Source;
  readonly #anchors = new Map<string, Anchored>();
  #deepest = 0;

  constructor(source: Source) {
    this.#source = source;
  }

  document(contents: ParsedNode | null): Node {
    this.#anchors.clear();
    return this.#node(contents, 0, 0);
  }

  #node(parsed: ParsedNode | null, depth: number, offset: number): Node {
    if (!parsed) return this.#scalar("", "plain", offset, offset);
    if (isAlias(parsed)) return this.#alias(parsed, depth);
    const [sizeBefore, deepestBefore] = [this.size, this.#deepest];
    this.#deepest = depth;
    const node = this.#content(parsed, depth);
    this.#grow(node.kind === "scalar" ? Math.ceil((node.text.length + 1) / CHARACTERS_PER_VALUE) : 1, node.start);
    if (parsed.anchor) {
      this.#anchors.set(parsed.anchor, { node, size: this.size - sizeBefore, height: this.#deepest - depth });
    }
    this.#deepest = Math.max(this.#deepest, deepestBefore);
    if (parsed.tag && !HARMLESS_TAG.test(parsed.tag)) {
      const message = `${quote(parsed.tag)} reads as a YAML tag, and tags are not supported. Quote a value that starts with "!".`;
      this.diagnostics.push(error("syntax", message, placeOf(node)));
    }
    return node;
  }

  #content(parsed: Exclude<ParsedNode, Alias.Parsed>, depth: number): Node {
    const [start, end] = parsed.range;
    const source = this.#source;
    if (isScalar(parsed)) {
      const plain = parsed.type === "PLAIN" && parsed.tag !== STRING_TAG;
      const style = plain ? "plain" : parsed.type?.startsWith("BLOCK") ? "block" : "quoted";
      return this.#scalar(parsed.source, style, start, end);
    }
    if (isMap(parsed)) return this.#mapping(parsed.items, depth, start, end);
    const items = parsed.items.map((item) =>
      // Only the !!pairs and !!omap tags put bare pairs in a list, and those are reported.
      this.#node(isPair(item) ? null : item, depth + 1, start),
    );
    return { kind: "list", source, start, end, items };
  }

  #mapping(pairs: readonly ParsedPair[], depth: number, start: number, end: number): Node {
    const own: Entry[] = [];
    const merged: Entry[][] = [];
    for (const pair of pairs) {
      const key = this.#node(pair.key, depth + 1, start);
      const value = this.#node(pair.value, depth + 1, key.end);
      if (key.kind !== "scalar") {
        const message = 'A key must be text. If this is a value that starts with "{" or "[", quote it.';
        this.diagnostics.push(error("syntax", message, placeOf(key)));
      } else if (key.text === "<<" && key.style === "plain") {
        merged.push(this.#mergedEntries(key, value));
      } else {
        own.push({ key, value });
      }
    }
    const entries = withoutRepeats([...own, ...merged.flat()], this.diagnostics);
    return { kind: "mapping", source: this.#source, start, end, entries };
  }

  #mergedEntries(key: Scalar, value: Node): Entry[] {
    return (value.kind === "list" ? value.items : [value]).flatMap((parent) => {
      if (parent.kind === "mapping") return parent.entries.map((entry): Entry => ({ ...entry, merged: true }));
      this.diagnostics.push(
        error("syntax", '"<<" merges mappings only. Point it at an anchored mapping.', placeOf(key)),
      );
      return [];
    });
  }

  #alias(alias: Alias.Parsed, depth: number): Node {
    const [start, end] = alias.range;
    const anchored = this.#anchors.get(alias.source);
    if (!anchored) {
      const message = `No anchor ${quote(`&${alias.source}`)} ends before this alias in its document. Define it first, or quote a value that starts with "*".`;
      this.diagnostics.push(error("syntax", message, this.#source.place(start, end)));
      return this.#scalar(`*${alias.source}`, "quoted", start, end);
    }
    this.#deepest = Math.max(this.#deepest, depth + anchored.height);
    if (this.#deepest > LIMITS.depth) throw tooDeep(this.#source.place(start, end));
    this.#grow(anchored.size, start);
    return anchored.node;
  }

  #scalar(text: string, style: Scalar["style"], start: number, end: number): Scalar {
    return { kind: "scalar", source: this.#source, start, end, text, style };
  }

  #grow(size: number, offset: number): void {
    this.size += size;
    if (this.size > LIMITS.values) throw tooManyValues(this.#source.place(offset));
  }
}
