// Bluesky's OAuth client against the sandbox: node sign-in.js URL HANDLE. It fails by throwing.
import assert from 'node:assert/strict';
import { NodeOAuthClient, buildAtprotoLoopbackClientMetadata, requestLocalLock } from '@atproto/oauth-client-node';

const [sandbox, handle] = process.argv.slice(2);

function store() {
  const map = new Map();
  return { get: async (key) => map.get(key), set: async (key, value) => void map.set(key, value), del: async (key) => void map.delete(key) };
}

const sessionStore = store();
const client = new NodeOAuthClient({
  clientMetadata: buildAtprotoLoopbackClientMetadata({
    scope: 'atproto repo:com.example.note',
    redirect_uris: ['http://127.0.0.1:9/callback'],
  }),
  allowHttp: true,
  plcDirectoryUrl: sandbox,
  handleResolver: sandbox,
  stateStore: store(),
  sessionStore,
  requestLock: requestLocalLock,
});

const page = await (await fetch(await client.authorize(handle))).text();
const form = new URLSearchParams([...page.matchAll(/type="hidden" name="(\w+)" value="(.*?)"/g)].map((input) => input.slice(1)));
form.set('decision', 'approve');
const back = await fetch(`${sandbox}/oauth/authorize`, { method: 'POST', body: form, redirect: 'manual' });
const { session } = await client.callback(new URL(back.headers.get('location')).searchParams);

const write = (collection, rkey) =>
  session.fetchHandler('/xrpc/com.atproto.repo.createRecord', {
    method: 'POST',
    headers: { 'Content-Type': 'application/json' },
    body: JSON.stringify({ repo: session.did, collection, rkey, record: {} }),
  });

assert.equal((await write('com.example.note', 'first')).status, 200);
assert.equal((await write('com.example.other', 'outside')).status, 403);

const before = await sessionStore.get(session.did);
await session.getTokenInfo(true);
const after = await sessionStore.get(session.did);
assert.notEqual(after.tokenSet.refresh_token, before.tokenSet.refresh_token);
assert.equal((await write('com.example.note', 'refreshed')).status, 200);

// The client forgets the tokens whatever the server does, so they are put back to see that the server has too.
await session.signOut();
await sessionStore.set(session.did, after);
assert.equal((await write('com.example.note', 'revoked')).status, 401);
