// Written out in full, every path from a figure to its cells would fill megabytes. So a working
// is copied into place when its line is opened. Without scripts, the line links to it instead.
document.addEventListener("toggle", ({ target }) => {
  const original = target.open && document.getElementById(target.dataset.unfolds);
  if (!original) return;
  const working = original.lastElementChild.cloneNode(true);
  target.lastElementChild.replaceWith(working);
  delete target.dataset.unfolds;
}, true);

// What a link leads to may be folded away, and not every browser opens it by itself.
function unfold(hash) {
  let place = document.getElementById(hash.slice(1));
  for (; place; place = place.parentElement.closest("details")) place.open = true;
}

document.addEventListener("click", ({ target }) => {
  const link = target.closest('a[href^="#"]');
  if (link) unfold(link.hash);
});
unfold(location.hash);

// Paper cannot be unfolded, so the parts open for printing.
addEventListener("beforeprint", () => {
  const closed = document.querySelectorAll(".part.printed:not([open])");
  for (const part of closed) part.open = true;
  addEventListener("afterprint", () => closed.forEach((part) => (part.open = false)), { once: true });
});
