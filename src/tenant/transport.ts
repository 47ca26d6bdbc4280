import type { Authenticator, Headers, Patience } from "../auth/credentials.js";
import { type ClaimsyncError, failure } from "../claim/error.js";
import type { Clock } from "./clock.js";
import type { Connection } from "./connection.js";
import { Pacer } from "./pacer.js";
import { type Fault, faultKindOf, isFault, type Reply, requestIdOf } from "./reply.js";
import { Attempts, backoff, type FaultKind, LONGEST_RETRY_AFTER, RETRIES, retryAfterOf } from "./retry.js";
import { faultError, redact, replyError } from "./tenant-error.js";

export interface Request {
  readonly method: string;
  readonly path: string;
  /** Called for each attempt. */
  readonly content?: () => Promise<{ headers: Headers; body?: string }>;
  /** Sent without the tenant's credentials. */
  readonly anonymous?: boolean;
  /** Makes this a write, which is never cancelled in flight. */
  readonly watch?: WriteWatch;
}

export interface WriteWatch {
  /** An attempt ended in a way that leaves it open whether it landed. */
  uncertain(kind: FaultKind): void;
  /** Asked before each retry. False when a read shows that the write must not be sent again. */
  mayRepeat(): Promise<boolean>;
}

export interface TransportOptions {
  readonly url: string;
  readonly clock: Clock;
  readonly timeout: number;
  readonly rate?: number;
  readonly log?: (line: string) => void;
  readonly onWait?: (milliseconds: number) => void;
}

const COMMON_HEADERS: Headers = { accept: "application/json", "cache-control": "no-cache", "user-agent": "claimsync" };

/** Every request goes through here, and nothing else retries one. */
export class Transport {
  readonly #pacer: Pacer;
  #connection?: Promise<Connection>;
  #authenticator?: Promise<Authenticator>;
  #hasAnswered = false;

  constructor(
    private readonly options: TransportOptions,
    private readonly authenticate: () => Promise<Authenticator>,
  ) {
    this.#pacer = new Pacer(options.clock, options.rate);
  }

  authenticator(): Promise<Authenticator> {
    this.#authenticator ??= this.authenticate();
    return this.#authenticator;
  }

  /** Resolves with a usable reply, or rejects with the last failure. */
  async send(request: Request, patience: Patience = {}): Promise<Reply> {
    const { clock } = this.options;
    const url = new URL(request.path, this.options.url);
    const attempts = new Attempts();
    let mayRenew = true;

    for (;;) {
      const authorization = request.anonymous ? undefined : await (await this.authenticator()).authorize(patience);
      const era = patience.hurried ? -1 : await this.#pacer.turn(patience.signal);
      const { headers: own, body } = (await request.content?.()) ?? {};
      const unsigned = { method: request.method, url, headers: { ...COMMON_HEADERS, ...own }, body };
      const connection = await this.#connect();
      throwIfInterrupted(patience);

      const startedAt = clock.now();
      const headers = { ...unsigned.headers, ...authorization?.headersFor(unsigned) };
      const outcome = await connection.exchange({ ...unsigned, headers }, request.watch ? undefined : patience.signal);
      if (!request.watch) throwIfInterrupted(patience);
      await this.#log(request, outcome, clock.now() - startedAt);

      const kind = isFault(outcome) ? outcome.kind : faultKindOf(outcome);
      const reply = isFault(outcome) ? undefined : outcome;
      this.#hasAnswered ||= reply !== undefined;
      if (reply && kind !== "throttled") this.#pacer.accepted(era);
      if (kind === undefined) {
        authorization?.accepted?.();
        return outcome as Reply;
      }
      if (reply?.status === 401 && mayRenew && authorization?.renew?.()) {
        mayRenew = false;
        continue;
      }

      mayRenew = true;
      if (RETRIES[kind].uncertain) request.watch?.uncertain(kind);
      const failures = attempts.failed(
        kind === "unreachable" && this.#hasAnswered ? "outage" : kind,
        startedAt,
        clock.now(),
      );
      const retryAfter = retryAfterOf(reply?.header("retry-after"), reply?.header("date"));
      const again = failures !== undefined && !patience.hurried && (retryAfter ?? 0) <= LONGEST_RETRY_AFTER;
      if (again) await this.#wait(kind, failures, era, retryAfter, patience);
      if (!again || (await request.watch?.mayRepeat()) === false) throw await this.#errorFor(url, outcome);
    }
  }

  async close(): Promise<void> {
    await this.#connection?.then(
      (connection) => connection.close(),
      () => undefined,
    );
  }

  async #wait(
    kind: FaultKind,
    failures: number,
    era: number,
    retryAfter: number | undefined,
    { signal }: Patience,
  ): Promise<void> {
    const { clock, onWait } = this.options;
    if (kind === "throttled") {
      const pause = this.#pacer.throttled(era, retryAfter);
      onWait?.(pause);
      return;
    }
    const wait = Math.max(retryAfter ?? 0, backoff(failures, clock.random()));
    onWait?.(wait);
    await clock.sleep(wait, signal);
  }

  /** Imported at the first request, so that offline commands never load undici. */
  #connect(): Promise<Connection> {
    const { url, clock, timeout } = this.options;
    this.#connection ??= import("./connection.js").then(({ Connection }) => new Connection(url, clock, timeout));
    return this.#connection;
  }

  async #errorFor(url: URL, outcome: Reply | Fault): Promise<ClaimsyncError> {
    return isFault(outcome) ? faultError(url, outcome) : replyError(url, outcome, await this.#authenticator);
  }

  async #log({ method, path }: Request, outcome: Reply | Fault, milliseconds: number): Promise<void> {
    const { log, url } = this.options;
    if (!log) return;
    const id = isFault(outcome) ? undefined : requestIdOf(outcome);
    const line = `${method} ${url}${path} -> ${isFault(outcome) ? outcome.kind : outcome.status} in ${Math.round(milliseconds)} ms`;
    log(id ? `${line}, request id ${redact(id, (await this.#authenticator)?.secrets ?? [])}` : line);
  }
}

function throwIfInterrupted({ signal }: Patience): void {
  if (signal?.aborted) throw failure("interrupted", "Interrupted. Run the command again to finish.");
}
