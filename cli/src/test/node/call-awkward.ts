// Uses the client of the awkward lexicons against a fetch of its own.
import assert from "node:assert/strict";
import { blobCid, createClient, decodeBytes, encodeBytes, is, isXrpcError, items } from "./awkward/index.js";
import type { TestOddThing } from "./awkward/index.js";

const requests: Request[] = [];
const answers: Response[] = [];
const client = createClient("https://example.test/base/", {
  headers: { "X-One": "client", "X-Two": "client" },
  token: async (nsid) => (nsid === "test.odd.new" ? undefined : `for ${nsid}`),
  fetch: async (url, init) => {
    requests.push(new Request(url, init));
    return answers.shift() ?? assert.fail("One request too many");
  },
});
const sent = (): Request => requests.shift() ?? assert.fail("One request too few");

const thing: TestOddThing = {
  $type: "test.odd.thing",
  count: 1,
  note: null,
  kind: "not known",
  bytes: encodeBytes(Uint8Array.of(0, 255)),
  blobs: [
    { cid: "old", mimeType: "a/b" },
    { $type: "blob", ref: { $link: "new" }, mimeType: "a/b", size: 1 },
  ],
  members: [{ $type: "not.listed.here", x: 1 }, { $type: "test.odd.thing#tree", children: [{}] }],
};
answers.push(Response.json(thing));
const got = await client.then_2({ "a b": ["x&y=+", "é"], toString: false }, { headers: { "x-two": "call" } });
const get = sent();
assert.equal(get.url, "https://example.test/base/xrpc/test.odd.then?a+b=x%26y%3D%2B&a+b=%C3%A9&toString=false");
assert.deepEqual(Object.fromEntries(get.headers), {
  authorization: "Bearer for test.odd.then",
  "x-one": "client",
  "x-two": "call",
});
assert.deepEqual(got.blobs?.map(blobCid), ["old", "new"]);
assert.deepEqual(got.bytes && [got.bytes.$bytes, ...decodeBytes(got.bytes)], ["AP8", 0, 255]);
assert.deepEqual(
  got.members?.map((member) => (is(member, "test.odd.thing#tree") ? member.children?.length : member.$type)),
  ["not.listed.here", 1],
);

answers.push(new Response(null), new Response("done"));
assert.equal(await client.testOddDelete({ id: "1" }), undefined);
assert.equal(await (await client.testOtherDelete({ body: "raw", contentType: "image/png" })).text(), "done");
for (const [type, body] of [["application/json", '{"id":"1"}'], ["image/png", "raw"]]) {
  const post = sent();
  assert.deepEqual([post.method, post.headers.get("content-type"), await post.text()], ["POST", type, body]);
}

// An empty page is not the end. A cursor that does not move is.
for (const page of [{ items: [1], cursor: "a" }, { items: [], cursor: "b" }, { items: [2], cursor: "b" }]) {
  answers.push(Response.json(page));
}
const numbers: number[] = [];
for await (const item of items(client.new, { cursor: undefined })) {
  numbers.push(item);
}
assert.deepEqual(numbers, [1, 2]);
assert.deepEqual(
  requests.map((request) => [new URL(request.url).search, request.headers.has("authorization")]),
  [["", false], ["?cursor=a", false], ["?cursor=b", false]],
);

answers.push(Response.json({ error: 'Odd"*/' }, { status: 400 }));
await assert.rejects(client.new(), (thrown) => isXrpcError(thrown, 'Odd"*/') && !isXrpcError(thrown, "InvalidRequest"));
for (const status of [200, 502]) {
  answers.push(new Response("<html>", { status }));
  await assert.rejects(client.new(), { name: "XrpcError", error: "InvalidResponse", status });
}

// @ts-expect-error: an enum is closed
thing.fixed = "dimmed";
// @ts-expect-error: so is this union
thing.closed = { $type: "not.listed.here" };
