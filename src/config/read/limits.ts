const MEGABYTE = 1024 * 1024;

/** Far above real use, and low enough that the worst file is refused under a 512 MB heap. */
export const LIMITS = {
  fileBytes: 10 * MEGABYTE,
  /** A plan spells each claim out several times. */
  planBytes: 25 * MEGABYTE,
  claims: 100_000,
  depth: 64,
  /** Keys, values and lists with every alias written out, in one file and in all claim files together. */
  values: 2_500_000,
  /** The YAML parser needs some 200 bytes for each word, space and sign of a document. */
  yamlTokens: 1_700_000,
  /** Characters of one string after its variables are replaced. */
  expandedText: 4000,
} as const;

export function megabytes(bytes: number): string {
  return `${bytes / MEGABYTE} MB`;
}
