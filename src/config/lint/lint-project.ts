import { type Diagnostic, error, warning } from "../../claim/diagnostic.js";
import { quote } from "../../claim/text.js";
import { entryOf, type Node, placeOf, type Scalar } from "../read/tree.js";
import { LONE_WORD } from "../schema/shape.js";

/** Hardly ever in a claim's name, but left by a slip in a list, or by the syntax of other kinds of glob. */
const UNLIKELY_IN_GLOB = /^[-!]|[\s,?[\]{}\u2018-\u201e\p{Cf}]/u;

/** Slips in a project file that the schema lets through. One in `protect` would let a claim be deleted. */
export function* lintProject(project: Node): Iterable<Diagnostic> {
  for (const section of [project, ...childrenOf(entryOf(project, "targets")?.value)]) {
    for (const key of ["owns", "protect"]) {
      for (const glob of scalarsOf(entryOf(section, key)?.value)) yield* checkGlob(key, glob);
    }
    for (const value of scalarsOf(entryOf(section, "vars")?.value).filter(({ text }) => text.includes("${{"))) {
      const message = "Variables are not replaced inside other variables, so claims get this very text. Write it out.";
      yield warning("bad-variable", message, placeOf(value));
    }
  }
}

function* checkGlob(key: string, glob: Scalar): Iterable<Diagnostic> {
  if (glob.text.includes("${{")) {
    const message = `Variables are not replaced in ${quote(key)}. Write the names out, for each target if they differ.`;
    yield error("bad-variable", message, placeOf(glob));
  } else if (UNLIKELY_IN_GLOB.test(glob.text)) {
    const message = `${quote(glob.text)} is one name, in which only "*" is special, so it probably matches no claim. Check the list's commas, quotes and indentation.`;
    yield warning("doubtful-glob", message, placeOf(glob));
  }
}

function childrenOf(node: Node | undefined): readonly Node[] {
  if (node?.kind === "mapping") return node.entries.map(({ value }) => value);
  return node?.kind === "list" ? node.items : [];
}

function scalarsOf(node: Node | undefined): Scalar[] {
  const isLoneWord = node?.kind === "scalar" && LONE_WORD.test(node.text);
  return (isLoneWord ? [node] : childrenOf(node)).filter((child) => child.kind === "scalar");
}
