export type SubscribeOptions = CallOptions & {
  /** Told when the connection is made, and when it is lost and the answer may grow stale. */
  onConnection?: ((isConnected: boolean) => void) | undefined;
};

type PatchStep = { op: string; path: string; from?: string; value?: unknown };

type LiveMessage = { type: string; cursor?: string; answer?: unknown; patch?: PatchStep[]; status?: number };

type LiveSocket = {
  onmessage: ((event: { data: string }) => void) | null;
  onerror: (() => void) | null;
  onclose: (() => void) | null;
  close(): void;
};

/** The service sends a heartbeat after 15 s of silence. */
const LONGEST_SILENCE_MS = 45_000;
const SHORTEST_RETRY_MS = 250;
const LONGEST_RETRY_MS = 30_000;

/** Keeps a copy of a query's answer, through any number of connections. A reader that is slow gets only the newest. */
async function* follow<T>(via: Transport, call: Call, options: SubscribeOptions = {}): AsyncGenerator<T, void> {
  const stop = new AbortController();
  const state: { copy?: unknown; since?: string | undefined; isNews?: boolean; failure?: { thrown: unknown } } = {};
  let wake = (): void => {};
  const end = (): void => {
    stop.abort();
    wake();
  };
  const take = (message: LiveMessage): void => {
    if (message.type === "snapshot" || message.patch?.length) {
      state.copy = message.patch ? patched(state.copy as LexMap, message.patch) : message.answer;
      state.isNews = true;
      wake();
    }
    state.since = message.cursor ?? state.since;
  };
  if (options.signal?.aborted) {
    return;
  }
  options.signal?.addEventListener("abort", end);
  const next = (): Call => ({ ...call, path: `/subscribe/${call.nsid}`, params: { ...call.params, since: state.since } });
  stayConnected(via, next, { ...options, signal: stop.signal }, take).catch((thrown: unknown) => {
    state.failure = { thrown };
    wake();
  });
  try {
    while (!stop.signal.aborted) {
      if (state.isNews) {
        state.isNews = false;
        yield state.copy as T;
      } else if (state.failure) {
        throw state.failure.thrown;
      } else {
        await new Promise<void>((resolve) => (wake = resolve));
      }
    }
  } finally {
    options.signal?.removeEventListener("abort", end);
    end();
  }
}

/** Ends when it is aborted, and fails with an error that trying again would not mend. */
async function stayConnected(
  via: Transport,
  next: () => Call,
  options: SubscribeOptions & { signal: AbortSignal },
  take: (message: LiveMessage) => void,
): Promise<void> {
  for (let patience = SHORTEST_RETRY_MS; !options.signal.aborted; patience = Math.min(2 * patience, LONGEST_RETRY_MS)) {
    const attempt = new AbortController();
    const cut = (): void => attempt.abort();
    let silence = setTimeout(cut, LONGEST_SILENCE_MS);
    let isHeard = false;
    let askedMs = 0;
    const hear = (text: string): void => {
      const message = JSON.parse(text) as LiveMessage;
      clearTimeout(silence);
      silence = setTimeout(cut, LONGEST_SILENCE_MS);
      if (message.type === "error") {
        const { error, message: words } = message as LexMap;
        const response = new Response(null, { status: message.status ?? 500 });
        throw new XrpcError(next().nsid, response, String(error), String(words), message);
      }
      take(message);
      if (!isHeard) {
        isHeard = true;
        patience = SHORTEST_RETRY_MS;
        options.onConnection?.(true);
      }
    };
    options.signal.addEventListener("abort", cut);
    try {
      // A browser has only six HTTP/1.1 connections to a host, so a socket is better. But it can send no header, and
      // does not tell why it was refused.
      const { token, headers, credentials, fetch: ownFetch } = via.defaults;
      if (!token && !headers && !ownFetch && !options.headers && credentials !== "omit") {
        await overSocket(via, next(), attempt.signal, hear);
      }
      if (!isHeard) {
        await overEvents(via, next(), { headers: options.headers, signal: attempt.signal }, hear);
      }
    } catch (thrown) {
      if (isXrpcError(thrown) && thrown.status < 500 && thrown.status !== 429) {
        throw thrown;
      }
      askedMs = isXrpcError(thrown) ? 1000 * Number(thrown.headers.get("retry-after")) || 0 : 0;
    } finally {
      clearTimeout(silence);
      options.signal.removeEventListener("abort", cut);
      cut();
    }
    if (!options.signal.aborted) {
      if (isHeard) {
        options.onConnection?.(false);
      }
      await pause(Math.max(askedMs, patience * (1 + Math.random())), options.signal);
    }
  }
}

function overSocket(via: Transport, call: Call, signal: AbortSignal, hear: (text: string) => void): Promise<void> {
  const { WebSocket: Socket } = globalThis as unknown as { WebSocket?: new (url: string) => LiveSocket };
  if (Socket === undefined) {
    return Promise.resolve();
  }
  const url = new URL(`${via.base}${call.path}${queryString(call.params)}`, pageAddress()?.href);
  const socket = new Socket(url.href.replace(/^http/, "ws"));
  return new Promise<void>((resolve, reject) => {
    socket.onmessage = (event) => {
      try {
        hear(event.data);
      } catch (thrown) {
        reject(thrown);
      }
    };
    socket.onerror = socket.onclose = () => resolve();
    signal.addEventListener("abort", () => resolve());
  }).finally(() => {
    socket.onmessage = null;
    socket.close();
  });
}

async function overEvents(via: Transport, call: Call, options: CallOptions, hear: (text: string) => void): Promise<void> {
  const response = (await read({ ...call, answer: "raw" }, await via.open(call, options))) as Response;
  if (response.body === null || !response.headers.get("content-type")?.startsWith("text/event-stream")) {
    throw new XrpcError(call.nsid, response, "InvalidResponse", `The answer to ${call.path} is not a stream of events`);
  }
  const reader = response.body.getReader();
  const decoder = new TextDecoder();
  let unfinished = "";
  for (let piece = await reader.read(); !piece.done; piece = await reader.read()) {
    const lines = (unfinished + decoder.decode(piece.value, { stream: true })).split("\n");
    unfinished = lines.pop() ?? "";
    lines.filter((line) => line.startsWith("data:")).forEach((line) => hear(line.slice("data:".length)));
  }
}

/** A new answer. The old one stays as it was, and the items that did not change are the same objects in both. */
function patched(old: LexMap, patch: PatchStep[]): LexMap {
  const answer = Object.fromEntries(
    Object.entries(old).map(([key, value]) => [key, Array.isArray(value) ? [...value] : value]),
  );
  for (const { op, path, from, value } of patch) {
    const [, key = "", index] = path.split("/");
    const list = answer[key] as unknown[];
    if (index === undefined && op === "remove") {
      delete answer[key];
    } else if (index === undefined) {
      answer[key] = value;
    } else {
      const added = op === "move" ? list.splice(Number(from?.split("/")[2]), 1) : op === "remove" ? [] : [value];
      list.splice(Number(index), op === "remove" || op === "replace" ? 1 : 0, ...added);
    }
  }
  return answer;
}

function pause(ms: number, signal: AbortSignal): Promise<void> {
  return new Promise((resolve) => {
    const done = (): void => {
      clearTimeout(timer);
      signal.removeEventListener("abort", done);
      resolve();
    };
    const timer = setTimeout(done, ms);
    signal.addEventListener("abort", done);
  });
}
