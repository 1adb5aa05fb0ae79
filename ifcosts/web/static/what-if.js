// Recalculates as the user types, and puts the new figures into the page around the form.
const form = document.getElementById("what-if");
const PAUSE = 500; // milliseconds without a key, so that half-typed numbers are not tried
let timer, pending;

// While the figures on show are not those of the boxes, they are dimmed and cannot be downloaded.
function showStale(isStale) {
  document.body.classList.toggle("stale", isStale);
  document.getElementById("downloads").inert = isStale;
}

function startAfresh() {
  clearTimeout(timer);
  pending?.abort();
  showStale(true);
}

async function recalculate() {
  startAfresh();
  pending = new AbortController();
  try {
    const body = new URLSearchParams(new FormData(form));
    const response = await fetch(form.action, { method: "POST", body, signal: pending.signal });
    const page = new DOMParser().parseFromString(await response.text(), "text/html");
    if (!page.getElementById("what-if")) return fail(page.querySelector(".lead").textContent);
    const before = form.getBoundingClientRect().top;
    for (const { id } of document.querySelectorAll("[data-live] details[id][open]")) {
      page.getElementById(id)?.setAttribute("open", "");
    }
    for (const part of document.querySelectorAll("[data-live]")) {
      part.replaceChildren(...page.getElementById(part.id).childNodes);
    }
    if (scrollY) scrollBy(0, form.getBoundingClientRect().top - before);
    showStale(!response.ok);
    if (response.ok) history.replaceState(null, "", response.url);
  } catch (error) {
    if (error.name !== "AbortError") fail("ifcosts has stopped. Start it again with “ifcosts serve”.");
  }
}

function fail(why) {
  const words = Object.assign(document.createElement("span"), { className: "mistake" });
  words.textContent = `Not recalculated. ${why}`;
  document.getElementById("what-if-status").replaceChildren(words);
}

form.addEventListener("input", () => {
  startAfresh();
  timer = setTimeout(recalculate, PAUSE);
});
form.addEventListener("submit", (event) => {
  event.preventDefault();
  recalculate();
});
form.addEventListener("click", ({ target }) => {
  const box = document.getElementById(target.dataset.box);
  if (!box) return;
  box.value = target.textContent;
  box.focus();
  recalculate();
});
document.getElementById("undo").addEventListener("submit", (event) => {
  event.preventDefault();
  for (const box of form.querySelectorAll("input")) box.value = "";
  recalculate();
});
