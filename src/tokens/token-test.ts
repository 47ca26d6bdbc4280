import type { Claim } from "../claim/claim.js";
import type { Place } from "../claim/diagnostic.js";
import { suggest } from "../claim/suggest.js";
import { compareText } from "../claim/text.js";
import type { ClaimValue } from "./evaluate.js";
import { lookUp, preview, type Token, type TokenRequest } from "./preview.js";

export interface Expectation {
  readonly token: Token;
  readonly name: string;
  /** Null when the claim must be absent. */
  readonly expected: ClaimValue | null;
  readonly place: Place;
}

export interface TokenTest {
  readonly name: string;
  readonly place: Place;
  readonly request: TokenRequest;
  readonly expectations: readonly Expectation[];
}

export interface Mismatch extends Expectation {
  readonly actual: ClaimValue | null;
  /** Why there is no actual value. */
  readonly reason?: string;
}

/** The expectations that do not hold. One about a claim that cannot be evaluated never holds, not even `null`. */
export function runTokenTest(test: TokenTest, claims: readonly Claim[]): Mismatch[] {
  const result = preview(claims, test.request);
  return test.expectations.flatMap((expectation): Mismatch[] => {
    const { value: actual, omission } = lookUp(result, expectation.token, expectation.name);
    if (omission?.code !== "not-evaluated" && inOrder(actual) === inOrder(expectation.expected)) return [];
    if (actual !== null) return [{ ...expectation, actual }];
    const hint = suggest(
      expectation.name,
      claims.map(({ name }) => name),
      "",
    );
    return [{ ...expectation, actual, reason: omission?.reason ?? `no claim has that name${hint && `. ${hint}`}` }];
  });
}

function inOrder(value: ClaimValue | null): string {
  return JSON.stringify(Array.isArray(value) ? value.toSorted(compareText) : value);
}
