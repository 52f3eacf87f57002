// Every page works without this script. It adds keys, and shows a value and its words together.
"use strict";

const all = (selector, within = document) => [...within.querySelectorAll(selector)];
const byId = (id) => document.getElementById(id);
const targetOf = (link) => link.getAttribute("href").slice(1);
const CITES = 'a.cite[href^="#"]';

function reveal(element, block) {
  for (let parent = element; (parent = parent.parentElement.closest("details")); ) parent.open = true;
  const pane = element.closest(".sources");
  const box = element.getBoundingClientRect();
  const sheets = element.closest(".sheets");
  if (sheets && (box.left < 0 || box.right > sheets.clientWidth)) sheets.scrollBy(box.left - sheets.clientWidth / 2, 0);
  if (box.top > 130 && box.bottom < innerHeight - 40) return;
  // Scroll the source alone, so that the value stays where it is.
  if (pane && pane.scrollHeight > pane.clientHeight) pane.scrollBy(0, box.top - innerHeight / 2);
  else element.scrollIntoView({ block });
}

function light(marks, entries) {
  all(".on").forEach((element) => element.classList.remove("on"));
  const marked = marks.flatMap((id) => all(`[data-marks~="${CSS.escape(id)}"]`));
  [...marked, ...entries].forEach((element) => element.classList.add("on"));
}

function showWords(entry, ids) {
  light(ids, [entry]);
  const mark = byId(ids[0]);
  if (mark) reveal(mark, "center");
  return mark?.closest("a");
}

// Returns the link that cites the mark; from the entry that was chosen last, if that is one.
function showValue(id, partner) {
  const cites = all(`a.cite[href="#${CSS.escape(id)}"]`);
  const cite = cites.find((each) => each.closest(".on")) ?? cites.find((each) => partner?.contains(each)) ?? cites[0];
  light([id], cites.map((each) => each.closest("[data-entry]")));
  if (cite) reveal(cite, "center");
  return cite;
}

document.addEventListener("click", (event) => {
  if (event.ctrlKey || event.metaKey || event.shiftKey) return;
  const link = event.target.closest("a");
  const entry = event.target.closest("[data-entry]");
  let next;
  if (link?.matches(".mark")) next = showValue(link.dataset.marks.split(" ")[0], byId(targetOf(link)));
  else if (link?.matches(CITES)) next = showWords(entry, [targetOf(link)]);
  else if (entry && !link && getSelection().isCollapsed) showWords(entry, all(CITES, entry).map(targetOf));
  if (!next) return;
  event.preventDefault();
  next.focus({ preventScroll: true });
});

function step(by) {
  const firstCites = all("[data-entry]").map((entry) => entry.querySelector(CITES));
  const stops = [...all("[data-stop]"), ...firstCites].filter((stop) => stop && !stop.closest("details:not([open])"));
  const here = document.activeElement.closest(".sources") ? null : document.activeElement;
  let index = stops.indexOf(here);
  if (index < 0) index = stops.findIndex((stop) => stop.closest(".on"));
  const stop = stops[Math.max(0, Math.min(stops.length - 1, index + by))];
  const entry = stop?.closest("[data-entry]");
  if (entry) showWords(entry, all(CITES, entry).map(targetOf));
  stop?.focus();
}

document.addEventListener("keydown", (event) => {
  if (event.ctrlKey || event.metaKey || event.altKey) return;
  if (event.target.matches("input, select")) {
    if (event.key === "Escape") event.target.blur();
  } else if (event.key === "j" || event.key === "k") {
    step(event.key === "j" ? 1 : -1);
  } else if (event.key === "/" && all("[type=search]").length) {
    event.preventDefault();
    all("[type=search]")[0].select();
  }
});

// Typing into an answer chooses it.
document.addEventListener("input", (event) => {
  if (event.target.matches(".answer > input")) event.target.parentElement.querySelector("label input").checked = true;
});

// Zooming in loses the margins first.
document.addEventListener("change", (event) => {
  const sheets = event.target.matches(".zoom") && event.target.closest(".source").querySelector(".sheets");
  if (sheets) sheets.scrollLeft = (sheets.scrollWidth - sheets.clientWidth) / 2;
});

// A double click must not send a form twice.
let sentAt = -Infinity;
document.addEventListener("submit", (event) => {
  if (event.timeStamp - sentAt < 1000) event.preventDefault();
  else sentAt = event.timeStamp;
});

addEventListener("beforeprint", () => {
  all("details.section").forEach((details) => (details.open = true));
  all("img").forEach((image) => (image.loading = "eager"));
});

// On arrival, show the words that the address names, else the series that it names, else what is in doubt.
addEventListener("load", () => {
  const named = byId(location.hash.slice(1));
  const chosen = all(".chosen")[0];
  if (named?.closest(".mark")) {
    chosen?.classList.add("on");
    showValue(named.id, byId(targetOf(named.closest(".mark"))));
    reveal(named, "center");
  } else if (chosen) {
    reveal(chosen, "center");
    showWords(chosen, all(CITES, chosen).map(targetOf));
  } else if (!named && innerWidth > 900 && all(".mark.doubt").length) {
    reveal(all(".mark.doubt")[0], "center");
  }
});

// The cookie has the token now; keep it out of bookmarks and copied links.
const address = new URL(location.href);
if (address.searchParams.has("token")) {
  address.searchParams.delete("token");
  history.replaceState(null, "", address);
}
