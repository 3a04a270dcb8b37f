// Signs in, writes and subscribes with the generated client of the music app. Usage: call-writes.js SERVICE ACCOUNT
import assert from "node:assert/strict";
import { createClient, isXrpcError } from "./music/index.js";
import type { GetArtistTracksOutput } from "./music/index.js";

const [service, actor] = process.argv.slice(2) as [string, string];
const createdAt = "2025-06-01T12:00:00.000Z";

const cookies = new Map<string, string>();
const resumed: string[] = [];
let cut = (): void => {};

/** Keeps cookies, and can cut the newest subscription's connection. */
async function browse(url: string, init: RequestInit = {}): Promise<Response> {
  const headers = new Headers(init.headers);
  headers.set("cookie", [...cookies.values()].join("; "));
  let signal = init.signal ?? null;
  if (url.includes("/subscribe/") && signal) {
    const wire = new AbortController();
    cut = () => wire.abort();
    signal.addEventListener("abort", cut);
    signal = wire.signal;
    resumed.push(...new URL(url).searchParams.getAll("since"));
  }
  const response = await fetch(url, { ...init, headers, signal, redirect: "manual" });
  for (const [pair = ""] of response.headers.getSetCookie().map((cookie) => cookie.split(";"))) {
    cookies.set(pair.split("=")[0] as string, pair);
  }
  const next = response.headers.get("location");
  return next === null ? response : browse(new URL(next, url).href);
}

async function until<T>(answers: AsyncGenerator<T, void>, holds: (answer: T) => boolean): Promise<T> {
  for (;;) {
    const next = await answers.next();
    assert.ok(!next.done);
    if (holds(next.value)) {
      return next.value;
    }
  }
}

const music = createClient(service, { fetch: browse });
const track = (title: string) => ({ title, artist: "A", fileType: "mp3", createdAt });

assert.equal(await music.auth.session(), null);
await assert.rejects(music.tracks.create({ record: track("No") }), (thrown) => isXrpcError(thrown, "AuthenticationRequired"));
const arrival = await browse(music.auth.signInUrl({ handle: actor, returnTo: "/?back" }));
assert.equal(arrival.url, `${service}/?back`);
const session = await music.auth.session();
assert.deepEqual([session?.did, session?.missing], [actor, []]);

const { blob } = await music.uploadBlob(new Blob(["sound"], { type: "audio/mpeg" }));
await assert.rejects(music.uploadBlob({ body: "text", contentType: "text/plain" }), { error: "InvalidMimeType" });
const first = await music.tracks.create({ record: { ...track("First"), audioBlob: blob } });

// One client has the viewer's state over server-sent events, and a stranger's has a WebSocket.
const sockets: string[] = [];
const runtime = globalThis as unknown as { WebSocket: new (url: string) => object };
runtime.WebSocket = class extends runtime.WebSocket {
  constructor(url: string) {
    super(url);
    sockets.push(url);
  }
};
const stranger = createClient(service);
const connections: boolean[] = [];
const page = { actor, limit: 2 };
const own = music.subscribe.getArtistTracks(page, { onConnection: (isConnected) => connections.push(isConnected) });
const stop = new AbortController();
const others = stranger.subscribe.getArtistTracks(page, { signal: stop.signal });
const before = await until(own, (answer) => answer.items.length === 1);
await until(others, (answer) => answer.items.length === 1);

const like = await music.likes.create({ record: { subject: { uri: first.uri, cid: first.cid }, createdAt } });
await until(own, (answer) => answer.items[0]?.viewerLike === like.uri);
assert.equal((await until(others, (answer) => answer.items[0]?.likeCount === 1)).items[0]?.viewerLike, undefined);
assert.equal(before.items[0]?.likeCount, 0);

async function agree(rev: string | undefined, titles: string[]): Promise<void> {
  const shows = (answer: GetArtistTracksOutput) => `${answer.items.map((item) => item.record.title)}` === `${titles}`;
  assert.deepEqual(await until(own, shows), await music.getArtistTracks({ ...page, awaitRev: rev }));
  assert.deepEqual(await until(others, shows), await stranger.getArtistTracks(page));
}
const second = await music.tracks.create({ record: track("Second") });
await agree(second.rev, ["Second", "First"]);
cut();
const third = await music.tracks.create({ record: track("Third") });
await agree(third.rev, ["Third", "Second"]);
const later = { ...track("Moved"), createdAt: "2025-07-01T12:00:00.000Z" };
await agree((await music.tracks.put({ uri: second.uri, swapRecord: second.cid, record: later })).rev, ["Moved", "Third"]);
await assert.rejects(music.tracks.delete({ uri: second.uri, swapRecord: second.cid }), { error: "InvalidSwap" });
await agree((await music.tracks.delete({ uri: third.uri })).rev, ["Moved", "First"]);
assert.deepEqual([connections, resumed.length, sockets.length], [[true, false, true], 1, 1]);

const waiting = others.next();
stop.abort();
assert.ok((await waiting).done);
for await (const gone of stranger.subscribe.getTrack({ uri: third.uri })) {
  assert.equal(gone, null);
  break;
}
await assert.rejects(stranger.subscribe.getLatestTracks({ limit: 0 }).next(), { status: 400, error: "InvalidRequest" });

await music.auth.signOut();
assert.equal(await music.auth.session(), null);
await assert.rejects(until(own, () => false), { status: 401 });

Object.assign(globalThis, { location: new URL("https://page.test/") });
await assert.rejects(stranger.auth.session(), /credentials: "include"/);

export function mistakes(): void {
  // @ts-expect-error: a like has a subject
  void music.likes.create({ record: { createdAt } });
  // @ts-expect-error: that is another type
  void music.tracks.create({ record: { ...track("T"), $type: "fm.plyr.like" } });
  // @ts-expect-error: the app lets no like be changed
  void music.likes.put;
  // @ts-expect-error: the actor is required here too
  void music.subscribe.getArtistTracks();
}
