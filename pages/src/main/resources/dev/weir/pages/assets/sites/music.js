// @ts-check
// The music site's likes and comments, and a change of page that does not stop the music.

import { fetchPage, follow, refresh } from "./live.js";
import { Player } from "./player.js";

const dock = document.querySelector(".dock");
if (dock instanceof HTMLElement) {
  const player = new Player(dock);
  takeWrites(player);
  keepPlaying(player);
  follow();
}

/** @param {Player} player */
function takeWrites(player) {
  /** @type {Set<Element>} */
  const busy = new Set();

  /**
   * Calls one of the app's procedures. Returns whether it succeeded, and says why not.
   * @param {Element} control
   * @param {string} procedure
   * @param {object} input
   */
  async function write(control, procedure, input) {
    if (busy.has(control)) return false;
    busy.add(control);
    try {
      const answer = await fetch(`${player.dock.getAttribute("data-api")}.${procedure}`, {
        method: "POST",
        headers: { "Content-Type": "application/json" },
        body: JSON.stringify(input),
      });
      const outcome = await answer.json();
      if (outcome.error === "ScopeMissingError") {
        const login = new URL(outcome.login, location.href);
        login.searchParams.set("return", location.pathname + location.search);
        location.assign(login);
      } else if (!answer.ok) {
        player.say(answer.status === 401 ? "You have been signed out. Sign in again." : outcome.message);
      } else if (outcome.status === "pending") {
        player.say("Your server has it. It will show here shortly.");
      }
      await refresh();
      return answer.ok;
    } catch {
      player.say("The server did not answer. Try again.");
      return false;
    } finally {
      busy.delete(control);
    }
  }

  document.addEventListener("click", ({ target }) => {
    const button = target instanceof Element && target.closest("button.like");
    if (!button) return;
    const like = button.getAttribute("data-like");
    if (like) void write(button, "likes.delete", { uri: like });
    else void write(button, "likes.create", { record: about(button, "data-uri") });
  });

  document.addEventListener("submit", async (event) => {
    const form = event.target;
    if (!(form instanceof HTMLFormElement && form.hasAttribute("data-comment-on"))) return;
    event.preventDefault();
    const text = String(new FormData(form).get("text")).trim();
    const record = { ...about(form, "data-comment-on"), text, timestampMs: player.position };
    if (text && (await write(form, "comments.create", { record }))) form.reset();
  });
}

/**
 * @param {Element} control
 * @param {string} uriAttribute
 */
function about(control, uriAttribute) {
  return {
    subject: { uri: control.getAttribute(uriAttribute), cid: control.getAttribute("data-cid") },
    createdAt: new Date().toISOString(),
  };
}

/**
 * While a track plays, the site's own pages are fetched and put in place. At other times links are just links.
 * @param {Player} player
 */
function keepPlaying(player) {
  const site = `${location.origin}${player.dock.getAttribute("data-site")}/`;
  const takes = (/** @type {URL} */ url) => !player.audio.paused && `${url.origin}${url.pathname}/`.startsWith(site);
  let shown = location.pathname + location.search;
  let turn = 0;

  /**
   * @param {string} address
   * @param {boolean} isNew false if the history is there already
   */
  async function open(address, isNew) {
    const mine = ++turn;
    const fresh = await fetchPage(address).catch(() => null);
    if (mine !== turn) return;
    const main = fresh?.page.querySelector("main");
    if (!fresh || !main) return location.assign(address);
    main.querySelectorAll(".dock, .toast").forEach((spare) => spare.remove());
    if (isNew) history.pushState(null, "", address);
    shown = location.pathname + location.search;
    document.title = fresh.page.title;
    document.querySelector("main")?.replaceWith(main);
    document.querySelector(".top")?.replaceWith(fresh.page.querySelector(".top") ?? "");
    if (isNew) scrollTo(0, 0);
    const heading = main.querySelector("h1");
    heading?.setAttribute("tabindex", "-1");
    heading?.focus({ preventScroll: true });
    player.draw();
    follow();
  }

  document.addEventListener("click", (event) => {
    const link = event.target instanceof Element && event.target.closest("a[href]:not([href^='#'])");
    const isPlain = !(event.defaultPrevented || event.metaKey || event.ctrlKey || event.shiftKey || event.altKey);
    if (link instanceof HTMLAnchorElement && isPlain && takes(new URL(link.href))) {
      event.preventDefault();
      void open(link.href, true);
    }
  });

  document.addEventListener("submit", (event) => {
    const form = event.target;
    if (form instanceof HTMLFormElement && form.matches("[role=search]") && takes(new URL(form.action))) {
      event.preventDefault();
      void open(`${form.action}?${new URLSearchParams({ q: String(new FormData(form).get("q")) })}`, true);
    }
  });

  addEventListener("popstate", () => {
    if (shown !== location.pathname + location.search) void open(location.href, false);
  });
}
