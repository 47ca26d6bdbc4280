import { expect, test } from "vitest";
import { parse } from "../../src/files/read/parse.js";
import { Source } from "../../src/files/read/source.js";
import { entryOf } from "../../src/files/read/tree.js";

const FILLER = Array.from({ length: 40 }, (_, index) => `key${index}: x, `).join("");

test.each([
  ["its own spelling", "tokenType: wanted", "wanted"],
  ["another spelling", "Token_Type: wanted", "wanted"],
  ["its own spelling, behind another", "token_type: other, tokenType: wanted", "wanted"],
  ["the first of two others", "token_type: wanted, token-type: other", "wanted"],
  ["another spelling, before its own in a merge", "<<: { tokenType: other }, token_type: wanted", "wanted"],
  ["nothing, where there is only a longer key", "tokenTypes: other", undefined],
])("a key finds %s, in a small mapping and in a large one", (_title, pairs, text) => {
  for (const filler of ["", FILLER]) {
    const [mapping] = parse(new Source("a.yaml", `{ ${filler}${pairs} }`)).documents;
    expect(entryOf(mapping, "tokenType")?.value.text).toBe(text);
  }
});
