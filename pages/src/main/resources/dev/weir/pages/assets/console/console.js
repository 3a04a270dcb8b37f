// @ts-check
// Keeps the overview current: fetches the page again, and brings each element with data-live up to date.

const INTERVAL_MS = 2000;
const PATIENCE_MS = 10000;

/**
 * Changes only what differs, so that focus and selections stay. An element with another id is replaced, so that a
 * focused button never comes to stand for another app.
 * @param {ChildNode} shown
 * @param {ChildNode} fresh
 */
function update(shown, fresh) {
  if (shown.isEqualNode(fresh)) return;
  if (!(shown instanceof Element && fresh instanceof Element) || shown.tagName !== fresh.tagName || shown.id !== fresh.id) {
    shown.replaceWith(fresh);
    return;
  }
  for (const name of shown.getAttributeNames()) {
    if (!fresh.hasAttribute(name)) shown.removeAttribute(name);
  }
  for (const { name, value } of Array.from(fresh.attributes)) {
    if (shown.getAttribute(name) !== value) shown.setAttribute(name, value);
  }
  const before = Array.from(shown.childNodes);
  const after = Array.from(fresh.childNodes);
  after.forEach((child, index) => {
    const old = before[index];
    if (old) update(old, child);
    else shown.append(child);
  });
  before.slice(after.length).forEach((child) => child.remove());
}

/** @returns {Promise<string>} what went wrong, or nothing */
async function refresh() {
  try {
    // The page's own address may hold a password, which fetch refuses.
    const answer = await fetch(location.origin + location.pathname, { signal: AbortSignal.timeout(PATIENCE_MS) });
    if (!answer.ok) return `Weir answers with the status ${answer.status}.`;
    const page = new DOMParser().parseFromString(await answer.text(), "text/html");
    document.querySelectorAll("[data-live]").forEach((shown) => {
      const fresh = page.getElementById(shown.id);
      if (fresh) update(shown, fresh);
    });
    return "";
  } catch {
    return "Weir does not answer.";
  }
}

/**
 * @param {HTMLElement} silence where to say that the figures are old
 * @param {string} problem
 */
function report(silence, problem) {
  const text = problem && `${problem} These figures are from the time above. The page keeps trying.`;
  if (silence.textContent === text) return;
  const notice = Object.assign(document.createElement("p"), { className: "notice warning", textContent: text });
  silence.replaceChildren(...(text ? [notice] : []));
  document.body.classList.toggle("stale", text !== "");
}

/**
 * @param {HTMLElement} pause
 * @param {HTMLElement} silence
 */
async function follow(pause, silence) {
  let isPaused = false;
  pause.hidden = false;
  pause.addEventListener("click", () => {
    isPaused = !isPaused;
    pause.textContent = isPaused ? "Resume" : "Pause";
  });
  for (;;) {
    await new Promise((resolve) => setTimeout(resolve, INTERVAL_MS));
    if (!isPaused && !document.hidden) report(silence, await refresh());
  }
}

const pause = document.getElementById("pause");
const silence = document.getElementById("silence");
if (pause && silence) void follow(pause, silence);

export {};
