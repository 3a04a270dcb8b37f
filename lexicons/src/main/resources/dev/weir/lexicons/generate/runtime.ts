/** Any object. */
export type LexMap = { [key: string]: unknown };

/** A link to content, by its CID. */
export type LexLink = { $link: string };

/** Bytes, in base64. See `decodeBytes`. */
export type LexBytes = { $bytes: string };

/** A file in its author's repository. Old records have the second form. See `blobCid`. */
export type LexBlob =
  | { $type: "blob"; ref: LexLink; mimeType: string; size: number }
  | { $type?: undefined; cid: string; mimeType: string };

/** A member of a union, which always says what it is. */
export type Typed<T, Name extends string> = T & { $type: Name };

/** A member of an open union that its lexicon does not list. Tell members apart with `is`. */
export type OtherMember = { $type: string; [key: string]: unknown };

/** Any string. It is written so that editors still suggest the known values beside it. */
export type OtherString = string & {};

/** Whether a value has this `$type`. Its other fields are not checked. */
export function is<Name extends keyof Types & string>(value: unknown, type: Name): value is Typed<Types[Name], Name> {
  return isMap(value) && value["$type"] === type;
}

/** The CID of a blob of either form. */
export function blobCid(blob: LexBlob): string {
  return blob.$type === "blob" ? blob.ref.$link : blob.cid;
}

export function decodeBytes(bytes: LexBytes): Uint8Array {
  return Uint8Array.from(atob(bytes.$bytes), (character) => character.charCodeAt(0));
}

export function encodeBytes(bytes: Uint8Array): LexBytes {
  const characters = Array.from(bytes, (byte) => String.fromCharCode(byte));
  return { $bytes: btoa(characters.join("")).replace(/=+$/, "") };
}

/** The errors that a call can be expected to have. `InvalidResponse` is an answer that is not XRPC, as from a proxy. */
export type ErrorName =
  | LexiconErrorName
  | "InvalidRequest"
  | "AuthenticationRequired"
  | "RateLimitExceeded"
  | "InternalServerError"
  | "MethodNotImplemented"
  | "ServiceUnavailable"
  | "InvalidResponse";

/** The service answered, and not with what was asked for. Where there is no answer, the error is that of `fetch`. */
export class XrpcError extends Error {
  readonly nsid: string;
  readonly status: number;
  readonly error: ErrorName | OtherString;
  readonly headers: Headers;
  /** The whole answer, which may say more, as with the `scope` of a `ScopeMissingError`. */
  readonly details: LexMap;

  constructor(nsid: string, response: Response, error: string, message: string, details: LexMap = {}) {
    super(message);
    this.name = "XrpcError";
    this.nsid = nsid;
    this.status = response.status;
    this.error = error;
    this.headers = response.headers;
    this.details = details;
  }
}

/** Whether what was thrown is an `XrpcError`, and if a name is given, one of that name. */
export function isXrpcError<Name extends ErrorName>(thrown: unknown, name: Name): thrown is XrpcError & { error: Name };
export function isXrpcError(thrown: unknown): thrown is XrpcError;
export function isXrpcError(thrown: unknown, name?: ErrorName): boolean {
  return thrown instanceof XrpcError && (name === undefined || thrown.error === name);
}

export type ClientOptions = {
  /** Sent with every call. */
  headers?: { [name: string]: string } | undefined;
  /** A bearer token, or a function that is asked for one before each call. */
  token?: string | ((nsid: string) => string | undefined | Promise<string | undefined>) | undefined;
  /** A page of another origin needs `"include"` to send the viewer's cookie. The service must allow that origin. */
  credentials?: "include" | "same-origin" | "omit" | undefined;
  /** Used in place of the global `fetch`. */
  fetch?: ((url: string, init: RequestInit) => Promise<Response>) | undefined;
};

export type CallOptions = {
  /** These replace the client's headers of the same names. */
  headers?: { [name: string]: string } | undefined;
  signal?: AbortSignal | undefined;
};

/** The input of a procedure that does not take JSON: a `File`, or any body with its type. */
export type RawInput = Blob | { body: NonNullable<RequestInit["body"]>; contentType: string };

/** A function for each query and procedure. They need no `this`, so they can be passed around. */
export type Client = ReturnType<typeof methods>;

/** A client of the service at a base URL, such as `http://127.0.0.1:8080`. It trusts answers to fit their types. */
export function createClient(service: string | URL, defaults: ClientOptions = {}): Client {
  const base = String(service).trim().replace(/\/+$/, "");
  const open = async (call: Call, options: CallOptions = {}): Promise<Response> => {
    if (call.signedIn && defaults.credentials === undefined && isElsewhere(base)) {
      throw new Error(`This page is not of ${base}. Create its client with credentials: "include".`);
    }
    const headers = new Headers(defaults.headers ?? {});
    const token = typeof defaults.token === "function" ? await defaults.token(call.nsid) : defaults.token;
    if (token) {
      headers.set("authorization", `Bearer ${token}`);
    }
    const init: RequestInit = { method: call.post ? "POST" : "GET", headers, signal: options.signal ?? null };
    if (defaults.credentials !== undefined) {
      init.credentials = defaults.credentials;
    }
    if (call.raw !== undefined) {
      const raw = "contentType" in call.raw ? call.raw : { body: call.raw, contentType: call.raw.type };
      headers.set("content-type", raw.contentType || "application/octet-stream");
      init.body = raw.body;
    } else if (call.json !== undefined) {
      headers.set("content-type", "application/json");
      init.body = JSON.stringify(call.json);
    }
    Object.entries(options.headers ?? {}).forEach(([name, value]) => headers.set(name, value));
    return (defaults.fetch ?? fetch)(`${base}${call.path ?? `/xrpc/${call.nsid}`}${queryString(call.params)}`, init);
  };
  const send = async <T>(call: Call, options?: CallOptions) => (await read(call, await open(call, options))) as T;
  return methods({ base, defaults, open, send });
}

type Paged = (params: never, options?: CallOptions) => Promise<{ cursor?: string | null }>;

type PageOf<Query extends Paged> = Query extends (...args: never) => Promise<infer Page> ? Page : never;

type ItemOf<Query extends Paged> = PageOf<Query> extends { items: (infer Item)[] } ? Item : never;

/** Every page of a query, each fetched when it is asked for: `for await (const page of pages(client.getPosts))`. */
export async function* pages<Query extends Paged>(
  query: Query,
  ...args: Parameters<Query>
): AsyncGenerator<PageOf<Query>, void> {
  const options = args[1];
  let params: { cursor?: string } = args[0] ?? {};
  for (;;) {
    const page = await query(params as never, options);
    yield page as PageOf<Query>;
    if (!page.cursor || page.cursor === params.cursor) {
      return;
    }
    params = { ...params, cursor: page.cursor };
  }
}

/** The `items` of every page of a query. */
export async function* items<Query extends Paged & ((params: never) => Promise<{ items: unknown[] }>)>(
  query: Query,
  ...args: Parameters<Query>
): AsyncGenerator<ItemOf<Query>, void> {
  for await (const page of pages(query, ...args)) {
    yield* (page as { items: ItemOf<Query>[] }).items;
  }
}

type Call = {
  nsid: string;
  /** In place of `/xrpc/NSID`. */
  path?: string;
  post?: true;
  /** It means nothing without the viewer's cookie. */
  signedIn?: true;
  params?: LexMap | undefined;
  json?: unknown;
  raw?: RawInput;
  answer?: "json" | "raw";
};

type Transport = {
  base: string;
  defaults: ClientOptions;
  open(call: Call, options?: CallOptions): Promise<Response>;
  send<T>(call: Call, options?: CallOptions): Promise<T>;
};

type PageAddress = { href: string; origin: string; assign(url: string): void };

/** That of the page that this runs in, if it runs in one. */
function pageAddress(): PageAddress | undefined {
  return (globalThis as { location?: PageAddress }).location;
}

function isElsewhere(base: string): boolean {
  const here = pageAddress();
  return here !== undefined && new URL(base, here.href).origin !== here.origin;
}

function queryString(params: LexMap = {}): string {
  const query = new URLSearchParams();
  for (const [name, given] of Object.entries(params)) {
    for (const value of Array.isArray(given) ? given : [given]) {
      if (value !== undefined && value !== null) {
        query.append(name, String(value));
      }
    }
  }
  const text = query.toString();
  return text === "" ? "" : `?${text}`;
}

async function read(call: Call, response: Response): Promise<unknown> {
  if (response.ok && call.answer === "raw") {
    return response;
  }
  const body = parseJson(await response.text());
  if (response.ok && call.answer === undefined) {
    return undefined;
  }
  if (response.ok && body !== undefined) {
    return body;
  }
  if (isMap(body) && typeof body["error"] === "string") {
    const message = typeof body["message"] === "string" ? body["message"] : body["error"];
    throw new XrpcError(call.nsid, response, body["error"], message, body);
  }
  const message = `The answer to ${call.nsid} has the status ${response.status}, and is not XRPC`;
  throw new XrpcError(call.nsid, response, "InvalidResponse", message);
}

function parseJson(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}

function isMap(value: unknown): value is LexMap {
  return typeof value === "object" && value !== null;
}
