// @ts-check
// One audio element for the whole site, with its controls, and the comments that belong to its position.

const COMMENT_MS = 4000;
const TOAST_MS = 8000;

/** The player of a page that has one. */
export class Player {
  #wanted = 0;
  #toastTimer = 0;

  /** @param {HTMLElement} dock */
  constructor(dock) {
    this.dock = dock;
    this.audio = /** @type {HTMLAudioElement} */ (dock.querySelector("audio"));
    this.slider = /** @type {HTMLInputElement} */ (dock.querySelector("input"));
    this.title = /** @type {HTMLAnchorElement} */ (dock.querySelector("a"));
    this.toast = /** @type {HTMLElement} */ (document.querySelector(".toast"));
    document.body.append(dock, this.toast); // outside main, it outlasts a change of page
    this.audio.controls = false;

    for (const event of ["play", "pause", "timeupdate", "seeking", "durationchange", "emptied"]) {
      this.audio.addEventListener(event, () => this.draw());
    }
    this.audio.addEventListener("ended", () => this.#playNext());
    this.audio.addEventListener("error", () => this.say("This track's audio could not be loaded."));
    this.slider.addEventListener("input", () => (this.audio.currentTime = this.slider.valueAsNumber));
    document.addEventListener("redrawn", () => this.draw());
    document.addEventListener("click", (event) => this.#click(event));
    this.draw();
  }

  /** The address of the page of the track that is loaded. */
  get track() {
    return this.title.getAttribute("href");
  }

  /** Where the track of this page stands, in milliseconds. */
  get position() {
    const isLoaded = document.querySelector("[data-page-of]")?.getAttribute("data-page-of") === this.track;
    return isLoaded ? Math.round(this.audio.currentTime * 1000) : 0;
  }

  /** @param {string} text */
  say(text) {
    this.toast.textContent = text;
    clearTimeout(this.#toastTimer);
    this.#toastTimer = setTimeout(() => (this.toast.textContent = ""), TOAST_MS);
  }

  /** @param {MouseEvent} event */
  #click(event) {
    if (!(event.target instanceof Element)) return;
    const button = event.target.closest(".play, .toggle");
    const comment = event.target.closest(".moment, .pin")?.closest("[data-millis]");
    const timeline = event.target.closest("#marks")?.getBoundingClientRect();
    const own = document.querySelector("[data-page-of] .play");
    if (button) {
      const isCurrent = button.matches(".toggle") || button.getAttribute("data-track") === this.track;
      if (isCurrent && !this.audio.paused) this.audio.pause();
      else this.#play(isCurrent ? null : button);
    } else if (own && comment) {
      event.preventDefault();
      this.#play(own, millisOf(comment) / 1000);
    } else if (own && timeline) {
      this.#play(own, (pageSeconds() * (event.clientX - timeline.left)) / timeline.width);
    }
  }

  /**
   * @param {Element | null} button the track's, or null for the one that is loaded
   * @param {number} [second]
   */
  #play(button, second) {
    if (button && button.getAttribute("data-track") !== this.track) {
      this.title.setAttribute("href", button.getAttribute("data-track") ?? "");
      this.title.textContent = button.getAttribute("data-title");
      this.title.nextElementSibling?.replaceChildren(button.getAttribute("data-artist") ?? "");
      this.audio.src = button.getAttribute("data-audio") ?? "";
      this.dock.hidden = false;
    } else if (this.audio.error) {
      this.audio.load();
    }
    this.#wanted = [...document.querySelectorAll(".play")].findIndex((each) => each === button);
    if (second !== undefined) this.audio.currentTime = Math.max(0, second);
    // A failure to load is told by the error event, and an interruption is none.
    this.audio.play().catch(() => this.draw());
  }

  /** A playlist may hold a track twice, so the row that was started comes before the first that has it. */
  #playNext() {
    const buttons = [...document.querySelectorAll(".play")];
    const isCurrent = (/** @type {Element | undefined} */ button) => button?.getAttribute("data-track") === this.track;
    const place = isCurrent(buttons[this.#wanted]) ? this.#wanted : buttons.findIndex(isCurrent);
    const next = place < 0 ? undefined : buttons[place + 1];
    if (next) this.#play(next, 0);
  }

  draw() {
    const { paused, currentTime } = this.audio;
    const length = Number.isFinite(this.audio.duration) ? this.audio.duration : 0;
    for (const button of document.querySelectorAll(".play, .toggle")) {
      const isPlaying = !paused && (button.matches(".toggle") || button.getAttribute("data-track") === this.track);
      button.toggleAttribute("data-playing", isPlaying);
      button.ariaLabel = `${isPlaying ? "Pause" : "Play"} ${button.getAttribute("data-title") ?? ""}`.trim();
    }
    this.slider.max = String(length);
    this.slider.value = String(currentTime);
    this.slider.ariaValueText = `${clock(currentTime)} of ${clock(length)}`;
    this.dock.querySelector(".figure")?.replaceChildren(`${clock(currentTime)} / ${clock(length)}`);
    this.#drawComments(this.position);
  }

  /** @param {number} millis */
  #drawComments(millis) {
    document.querySelector(".heard")?.setAttribute("width", `${Math.min(100, millis / 10 / (pageSeconds() || 1))}%`);
    let caption = "";
    for (const comment of document.querySelectorAll("[data-millis]")) {
      const age = millis - millisOf(comment) + 1; // a seek may end just short of its aim
      const isNow = millis > 0 && age >= 0 && age < COMMENT_MS;
      comment.toggleAttribute("data-now", isNow);
      const said = isNow && comment.querySelector(".said");
      if (said) caption = `${comment.querySelector(".who")?.textContent}: ${said.textContent}`;
    }
    document.querySelector(".caption")?.replaceChildren(caption);
  }
}

/** @param {Element} comment */
function millisOf(comment) {
  return Number(comment.getAttribute("data-millis"));
}

function pageSeconds() {
  return Number(document.querySelector("[data-page-of]")?.getAttribute("data-seconds"));
}

/** @param {number} seconds */
function clock(seconds) {
  return `${Math.floor(seconds / 60)}:${String(Math.floor(seconds % 60)).padStart(2, "0")}`;
}
