import { indent, type Paint, paragraphs } from "./style.js";

/** A command's result for people, as text and Markdown both show it. */
export interface Report {
  readonly sections: readonly Section[];
  /** Our own words and numbers only: Markdown shows it outside a code block. */
  readonly summary?: string;
}

export interface Section {
  /** A target's name, or our own words. */
  readonly title?: string;
  readonly subtitle?: string;
  /** Someone else's text in them has been through `show` or `printable`. */
  readonly lines: (paint: Paint) => readonly string[];
}

export function reportText({ sections, summary }: Report, paint: Paint): string[] {
  const blocks = sections.flatMap(({ title, subtitle, lines }) =>
    title === undefined
      ? [lines(paint)]
      : [[paint("bold", title) + (subtitle ? `  ${paint("dim", subtitle)}` : "")], indent(lines(paint))],
  );
  return paragraphs([...blocks, summary ? [paint("bold", summary)] : []]);
}
