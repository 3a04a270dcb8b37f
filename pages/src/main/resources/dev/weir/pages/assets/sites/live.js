// @ts-check
// Keeps the parts of a page that have data-live current. A subscription says when its query's answer has changed, and
// the server draws the page again, so labels and markup are decided in one place.

const PAUSE_MS = 1500;
const RETRY_MS = 10_000;

/** @type {EventSource[]} */
let sources = [];
let isWanted = true;
let timer = 0;
let lastAsked = 0;
let turn = 0;
let pointedAt = -Infinity;

/** @param {string} address */
export async function fetchPage(address) {
  const answer = await fetch(address, { headers: { Accept: "text/html" } });
  return { status: answer.status, page: new DOMParser().parseFromString(await answer.text(), "text/html") };
}

/** Draws the live parts again now. Only the latest of several calls has an effect. */
export async function refresh() {
  const mine = ++turn;
  lastAsked = performance.now();
  const fresh = await fetchPage(location.href).catch(() => null);
  if (mine !== turn) return;
  if (!fresh || fresh.status === 429 || fresh.status >= 500) return refreshIn(RETRY_MS);
  const main = fresh.page.querySelector("main");
  if (main && !main.querySelector("[data-live]")) {
    // What the page was about has gone, or now has a warning.
    document.title = fresh.page.title;
    document.querySelector("main")?.replaceWith(main);
    follow();
  }
  for (const part of document.querySelectorAll("[data-live]")) {
    const next = fresh.page.getElementById(part.id);
    if (next) morph(part, next);
  }
  document.dispatchEvent(new Event("redrawn"));
}

/** @param {number} delay */
function refreshIn(delay) {
  timer ||= setTimeout(() => {
    timer = 0;
    // A list stays still while somebody is aiming at it.
    if (performance.now() - pointedAt < PAUSE_MS) refreshIn(PAUSE_MS);
    else void refresh();
  }, delay);
}

/**
 * Makes a node like another, and keeps the nodes that both have, with their focus.
 * @param {Node} node
 * @param {Node} model
 */
function morph(node, model) {
  if (node.isEqualNode(model)) return;
  if (!(node instanceof Element && model instanceof Element)) {
    node.nodeValue = model.nodeValue;
    return;
  }
  for (const name of node.getAttributeNames()) {
    if (!model.hasAttribute(name) && name !== "open" && name !== "data-arrived") node.removeAttribute(name);
  }
  for (const { name, value } of model.attributes) {
    if (node.getAttribute(name) !== value) node.setAttribute(name, value);
  }
  const spare = [...node.childNodes];
  const children = [...model.childNodes].map((wanted) => {
    const place = spare.findIndex((child) => keyOf(child) === keyOf(wanted));
    const [kept] = place < 0 ? [] : spare.splice(place, 1);
    if (kept) morph(kept, wanted);
    else if (wanted instanceof HTMLLIElement) wanted.toggleAttribute("data-arrived", true);
    return kept ?? wanted;
  });
  const focused = document.activeElement;
  spare.forEach((child) => child.remove());
  children.forEach((child, place) => {
    if (node.childNodes[place] !== child) node.insertBefore(child, node.childNodes[place] ?? null);
  });
  if (focused instanceof HTMLElement && focused !== document.activeElement) focused.focus({ preventScroll: true });
}

/** @param {Node} node */
function keyOf(node) {
  return node.nodeName + (node instanceof Element ? (node.getAttribute("data-key") ?? "") : "");
}

/** Subscribes to what the page now shows. A tab that is out of sight holds no connection. */
export function follow() {
  sources.forEach((source) => source.close());
  sources = [];
  clearTimeout(timer);
  timer = 0;
  turn++;
  const button = document.querySelector("[data-stream]");
  if (!button) return;
  button.setAttribute("aria-pressed", String(isWanted));
  button.removeAttribute("data-connected");
  if (!isWanted || document.hidden) return;
  sources = ["data-stream", "data-other-stream"].flatMap((name) => button.getAttribute(name) ?? []).map((address) => {
    const source = new EventSource(address);
    source.onmessage = (message) => {
      button.toggleAttribute("data-connected", true);
      // The first snapshot counts too: something may have changed since the page was drawn.
      if (JSON.parse(message.data).type !== "heartbeat") refreshIn(lastAsked + PAUSE_MS - performance.now());
    };
    source.onerror = () => {
      button.removeAttribute("data-connected");
      // A browser reconnects by itself, except after a refusal.
      if (source.readyState === EventSource.CLOSED) setTimeout(() => sources.includes(source) && follow(), RETRY_MS);
    };
    return source;
  });
}

document.addEventListener("visibilitychange", follow);
document.addEventListener("pointermove", ({ target }) => {
  if (target instanceof Element && target.closest("[data-live]")) pointedAt = performance.now();
});
document.addEventListener("animationend", ({ target }) => {
  if (target instanceof Element) target.removeAttribute("data-arrived");
});
document.addEventListener("click", ({ target }) => {
  if (target instanceof Element && target.closest("[data-stream]")) {
    isWanted = !isWanted;
    follow();
  }
});
