import { ClaimsyncError, load } from "../../src/index.js";
import { folder } from "./folder.js";

/** A whole claim. The defaults are spelled out here, so that the product's are checked against them. */
export function claim(name, rest = {}) {
  const scopes = rest.scopes ?? [];
  return {
    name,
    value: "v",
    expression: false,
    mode: "always",
    tokenType: "AT",
    allScopes: scopes.length === 0,
    ...rest,
    scopes,
  };
}

export function target(claims, rest = {}) {
  const desired = claims.map(({ renamedFrom, ...attributes }) => ({ claim: attributes, renamedFrom }));
  return {
    name: "default",
    owns: ["*"],
    protect: [],
    prune: true,
    maxDeletes: 1000,
    updateMethod: "patch",
    claims: desired,
    ...rest,
  };
}

export function liveList(claims) {
  const lastModified = { by: null, type: null, at: null };
  return {
    url: "https://idcs-1.identity.oraclecloud.com",
    claims: claims.map((each) => ({ id: `id-${each.name}`, claim: each, lastModified })),
  };
}

export const byName = (claims) => claims.toSorted((one, other) => (one.name < other.name ? -1 : 1));

/** Loads a folder, and gives its diagnostics whether or not they made it fail. */
export async function loadFolder(cwd, options = {}) {
  const { targets = [], diagnostics } = await load({ cwd, ...options }).catch((thrown) => {
    if (thrown instanceof ClaimsyncError) return thrown;
    throw thrown;
  });
  const claims = targets[0]?.claims.map((each) => each.claim);
  return { targets, claims, diagnostics, codes: diagnostics.map(({ code }) => code), message: diagnostics[0]?.message };
}

export const loadFiles = (files, options) => loadFolder(folder(files).path, options);
export const loadText = (text, name = "a.yaml") => loadFiles({ [`claims/${name}`]: text });
