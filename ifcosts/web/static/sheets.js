// Ties the questions to the grid. Every answer is a plain form, and leads to a page of its own.
import { Grid } from "./grid.js";

const [cells, field, about, take, add, state] = ["cells", "field", "about", "take", "add", "state"].map((id) => document.getElementById(id));
const tabs = [...document.querySelectorAll("#tabs button")];
const grid = new Grid(document.getElementById("grid"), `${state.dataset.address}/cells`, tabs.map((tab) => tab.value));

function chooseField(name = field.value) {
  field.value = name;
  if (field.selectedIndex < 0) field.value = "";
  document.forms.type.elements.field.value = field.value;
  take.disabled = !field.value;
  add.hidden = !field.selectedOptions[0].hasAttribute("data-adds");
  take.textContent = add.hidden ? "Use these cells" : "Use them in place of all it has";
  take.classList.toggle("primary", add.hidden);
}

function turnTo({ dataset }) {
  if ("field" in dataset) chooseField(dataset.field);
  if (dataset.cell) grid.show(dataset.cell);
}

grid.element.addEventListener("select", () => {
  if (document.activeElement !== cells) cells.value = grid.place;
  const { inFull, use } = grid.current?.dataset ?? {};
  about.textContent = about.title = [inFull, use].filter(Boolean).join(" · ");
  for (const tab of tabs) tab.ariaPressed = tab.value === grid.sheet;
});
grid.element.addEventListener("use", () => {
  if (!field.value) field.focus();
  else if (add.hidden) take.click();
  else add.focus(); // whether to add or to replace is for the user to say
});

cells.addEventListener("change", () => grid.show(cells.value));
cells.addEventListener("blur", () => (cells.value = grid.place));
cells.addEventListener("keydown", (event) => {
  if (event.key !== "Enter") return;
  event.preventDefault();
  if (grid.show(cells.value)) grid.element.focus();
});
field.addEventListener("change", () => chooseField());
for (const tab of tabs) tab.addEventListener("click", () => grid.show(`${tab.value}!A1`));

for (const question of document.querySelectorAll(".asking")) {
  question.querySelector("summary").addEventListener("click", () => question.open || turnTo(question));
}
const [tickAll, ticks] = [document.getElementById("tick-all"), [...document.querySelectorAll(".guess > input")]];
tickAll?.addEventListener("change", () => ticks.forEach((tick) => (tick.checked = tickAll.checked)));
for (const tick of ticks) {
  tick.addEventListener("focus", () => turnTo(tick.nextElementSibling));
  tick.addEventListener("change", () => (tickAll.checked = ticks.every((each) => each.checked)));
}
for (const candidate of document.querySelectorAll(".candidate[data-cell]")) {
  for (const kind of ["mouseenter", "focusin"]) candidate.addEventListener(kind, () => turnTo(candidate));
}
for (const pointer of document.querySelectorAll("#taken button, .problems [data-cell]")) {
  pointer.addEventListener("click", () => {
    turnTo(pointer);
    grid.element.focus();
  });
}

// A refusal or a mistake is the reply to a form, which a reload would send again.
const query = location.pathname === state.dataset.address ? location.search : "?view=sheets";
history.replaceState(null, "", state.dataset.address + query);
chooseField(document.querySelector(".asking[open]")?.dataset.field ?? "");
grid.show(cells.value) || grid.show(`${tabs[0].value}!A1`);
