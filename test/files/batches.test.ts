import fc from "fast-check";
import { expect, test } from "vitest";
import { Source } from "../../src/files/read/source.js";
import { parseYaml } from "../../src/files/read/yaml.js";

const HEADS = ["", "claims:\n", "# note\nx: &x 1\nclaims: &all\n", "---\n", "!!seq\n", "a:\n  b:\n"];
const TAILS = ["", "# end\n", "other: *all\n", "---\n- again\n", "more:\n- 1\n- 2\n- 3\n- 4\n", "...\n", ": value\n"];

const SOUND = [
  "- name: a\n  value: v\n",
  "- { name: b, value: v } # note\n",
  "- &base\n  mode: never\n",
  "- <<: *base\n  name: c\n",
  "- value: |\n    two\n    lines\n\n",
  "- scopes:\n  - one\n  - two\n",
  "-\n",
  "- - inner\n",
  "- 'runs\n  on'\n",
  "\n",
  "# between\n",
  "    # deep\n",
];
const BROKEN = [
  "- a: b: c\n",
  "-name: a\n",
  " - off\n",
  "\t- tab\n",
  '- "open\n',
  "- [open\n",
  "- *nobody\n",
  "&a - b\n",
  "&a\n",
  "key: v\n",
  "- a: 1\n  a: 2\n",
];

const line = fc.oneof(
  { arbitrary: fc.constantFrom(...SOUND), weight: 15 },
  { arbitrary: fc.constantFrom(...BROKEN), weight: 1 },
);
const yaml = fc
  .tuple(
    fc.constantFrom(...HEADS),
    fc.array(line, { minLength: 4, maxLength: 24 }),
    fc.boolean(),
    fc.constantFrom(...TAILS),
  )
  .map(([head, lines, isIndented, tail]) => head + lines.join("").replace(/^(?=.)/gm, isIndented ? "  " : "") + tail);

test("a list of sound and broken items reads the same, positions too, in batches and whole", () => {
  fc.assert(
    fc.property(yaml, fc.integer({ min: 1, max: 4 }), (text, itemsPerBatch) => {
      const source = new Source("a.yaml", text);
      expect(parseYaml(source, itemsPerBatch)).toEqual(parseYaml(source, Infinity));
    }),
    { seed: 1, numRuns: 500 },
  );
});

test("an item that is out of line is reported where it is, wherever a batch ends", () => {
  const item = "  - value: |\n      text\n  # a note\n      # a deeper one\n";
  for (let before = 1; before < 40; before += 1) {
    const text = `claims:\n${item.repeat(before)}   - off\n${item.repeat(20)}`;
    expect(parseYaml(new Source("a.yaml", text)).diagnostics).toMatchObject([{ code: "syntax", line: 4 * before + 2 }]);
  }
});

test("a list that is too long is refused at its first item too many", () => {
  const refusal = expect.objectContaining({
    diagnostics: [expect.objectContaining({ code: "limit-exceeded", line: 100_001 })],
  });
  expect(() => parseYaml(new Source("a.yaml", "- a\n".repeat(100_200)))).toThrow(refusal);
});
