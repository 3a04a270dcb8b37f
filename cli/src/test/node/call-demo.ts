// Uses the generated clients of the bundled apps as a program would. Usage: call-demo.js SERVICE
import assert from "node:assert/strict";
import * as blog from "./blog/index.js";
import { createClient, is, isXrpcError, items, pages } from "./music/index.js";
import type { TrackView } from "./music/index.js";
import type * as shelf from "./shelf/index.js";

const service = process.argv[2] as string;
const music = createClient(`${service}/`);

const tracks: TrackView[] = [];
for await (const track of items(music.getLatestTracks, { limit: 7 })) {
  tracks.push(track);
}
assert.ok(tracks.length > 7);
assert.equal(new Set(tracks.map((track) => track.uri)).size, (await music.countTracks()).value);

const [first, second] = tracks as [TrackView, TrackView];
const title: string = (await music.getTrack({ uri: first.uri })).record.title;
assert.equal(title, first.record.title);
assert.deepEqual((await music.getTrackBatch({ uris: [second.uri, first.uri] })).items, [second, first]);
assert.ok((await music.searchTracks({ q: title })).items.some((track) => track.uri === first.uri));

const [top] = (await music.getTopTracks({ period: "all" })).groups;
assert.equal(top?.key.likeCount, top?.count);

const kinds = new Set<string>();
for await (const page of pages(music.getActivity)) {
  for (const item of page.items) {
    if (item.$type === "dev.weir.music.defs#comment") {
      kinds.add(typeof item.record.timestampMs);
    } else if (is(item, "dev.weir.music.defs#track")) {
      kinds.add(typeof item.record.title);
    }
  }
}
assert.deepEqual([...kinds].sort(), ["number", "string"]);

await assert.rejects(music.getArtist({ actor: "nobody.test" }), (thrown) => isXrpcError(thrown, "NotFound"));
await assert.rejects(music.getLatestTracks({ limit: 0 }), { status: 400, error: "InvalidRequest" });

const posts = blog.createClient(service);
const [entry] = (await posts.getLatestEntries()).items as [blog.ListedEntryView];
assert.equal(typeof entry.record.title, "string");
await assert.rejects(posts.getInbox(), (thrown) => blog.isXrpcError(thrown, "AuthenticationRequired"));

export function mistakes(slim: shelf.SlimBookView, long: shelf.LongView, loose: shelf.LooseView): void {
  void [slim.record.parts?.[0]?.next?.text.length, long.record.title.length];
  // @ts-expect-error: the view omits it
  void slim.record.parts?.[0]?.text;
  // @ts-expect-error: the table does not require it
  void loose.record["title"].length;
  // @ts-expect-error: the URI is required
  void music.getTrack({});
  // @ts-expect-error: there is no such period
  void music.getTopTracks({ period: "year" });
  // @ts-expect-error: a count has no pages
  void pages(music.countTracks);
  // @ts-expect-error: the actor is required here too
  void items(music.getArtistTracks);
  // @ts-expect-error: no lexicon has this error
  isXrpcError(null, "NotFoud");
  // @ts-expect-error: the view omits it
  void entry.record.content;
}
