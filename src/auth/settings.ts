import { failure } from "../claim/error.js";
import { type AuthMethod, type Environment, environmentName, type TargetSettings } from "../claim/target.js";
import { quote } from "../claim/text.js";
import { isTrusted, normalizeUrl } from "../config/tenant-url.js";
import { readCredentialFile, readTokenFile, type Surroundings } from "./credential-file.js";
import type { Credentials } from "./credentials.js";
import { ociCredentials } from "./oci-settings.js";

export interface AccessFlags {
  readonly url?: string;
  readonly auth?: AuthMethod;
  readonly profile?: string;
  readonly tokenFile?: string;
}

interface Variable {
  readonly name: string;
  readonly value: string;
}

const SECRETS: readonly (readonly [string, AuthMethod])[] = [
  ["ACCESS_TOKEN", "token"],
  ["CLIENT_SECRET", "client-secret"],
  ["PRIVATE_KEY", "client-key"],
  ["PRIVATE_KEY_FILE", "client-key"],
];

function prefixesOf(target: string): string[] {
  return [`IDCS_${environmentName(target)}_`, "IDCS_"];
}

/** The first that is set of a target's own variables, and then of the general ones. */
function variable(env: Environment, target: string, ...suffixes: string[]): Variable | undefined {
  const names = prefixesOf(target).flatMap((prefix) => suffixes.map((suffix) => prefix + suffix));
  return names.map((name) => ({ name, value: env[name]?.trim() ?? "" })).find(({ value }) => value !== "");
}

function variableNames(target: string, suffix: string): string {
  return target === "default" ? `IDCS_${suffix}` : `IDCS_${environmentName(target)}_${suffix} or IDCS_${suffix}`;
}

/** Where a target's requests go. A file alone, which may come from a pull request, can only name Oracle or loopback. */
export function resolveUrl(target: TargetSettings, flags: AccessFlags, env: Environment): string {
  const given = flags.url === undefined ? variable(env, target.name, "URL") : { name: "--url", value: flags.url };
  const names = variableNames(target.name, "URL");
  if (given) {
    const url = normalizeUrl(given.value, given.name);
    if (target.url === undefined || target.url === url) return url;
    const message = `${given.name} is ${url}, but claimsync.yaml says ${target.url}. Correct one of them, or remove it.`;
    throw failure("url-mismatch", message);
  }
  if (target.url === undefined) {
    throw failure(
      "missing-url",
      `No tenant is named. Set ${names}, or pass --url. To try claimsync without a tenant, pass --sandbox.`,
    );
  }
  if (isTrusted(target.url)) return target.url;
  const message = `claimsync.yaml names ${quote(target.url)}, which does not look like an identity domain, so it gets no credentials. If it is yours, confirm it with --url, or in ${names}.`;
  throw failure("untrusted-url", message);
}

export function resolveCredentials(
  target: TargetSettings,
  flags: AccessFlags,
  surroundings: Surroundings,
): Credentials {
  const { env } = surroundings;
  const method = flags.auth ?? target.auth ?? chooseMethod(target, flags, env);
  const required = (...suffixes: [string, ...string[]]): Variable => {
    const found = variable(env, target.name, ...suffixes);
    if (found) return found;
    const names = suffixes.map((suffix) => variableNames(target.name, suffix)).join(", or ");
    throw failure("missing-credentials", `Authenticating by ${method} needs a variable that is not set. Set ${names}.`);
  };

  switch (method) {
    case "token":
      return {
        method,
        token:
          flags.tokenFile === undefined ? required("ACCESS_TOKEN").value : readTokenFile(flags.tokenFile, surroundings),
      };
    case "client-secret":
      return { method, clientId: required("CLIENT_ID").value, clientSecret: required("CLIENT_SECRET").value };
    case "client-key": {
      const { name, value } = required("PRIVATE_KEY", "PRIVATE_KEY_FILE");
      const privateKey = name.endsWith("_FILE") ? readCredentialFile(value, name, surroundings).text : value;
      return { method, clientId: required("CLIENT_ID").value, privateKey, keyId: required("KEY_ID").value };
    }
    case "oci":
      return ociCredentials(flags.profile ?? target.profile, surroundings);
  }
}

function chooseMethod(target: TargetSettings, flags: AccessFlags, env: Environment): AuthMethod {
  if (flags.profile !== undefined) return "oci";
  if (flags.tokenFile !== undefined) return "token";
  if (target.profile !== undefined || env.OCI_CLI_PROFILE || env.OCI_CLI_AUTH) return "oci";
  // A target's own secret comes before any general one, which may well be another tenant's.
  for (const prefix of prefixesOf(target.name)) {
    const row = SECRETS.find(([suffix]) => env[prefix + suffix]?.trim());
    if (row) return row[1];
  }
  // With half a row set, the error can then name what it lacks.
  if (variable(env, target.name, "KEY_ID")) return "client-key";
  if (variable(env, target.name, "CLIENT_ID")) return "client-secret";
  const own =
    target.name === "default"
      ? ""
      : ` For this target alone, start the names with IDCS_${environmentName(target.name)}_.`;
  const message = `No credentials are set. Set IDCS_ACCESS_TOKEN, or IDCS_CLIENT_ID and IDCS_CLIENT_SECRET, or pass --auth oci to use ~/.oci/config.${own}`;
  throw failure("missing-credentials", message);
}
