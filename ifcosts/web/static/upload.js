// Files dropped anywhere on the page, or chosen, are sent at once, unless the options are open.
const form = document.getElementById("upload");
const message = document.getElementById("upload-status");
const chooser = document.getElementById("files");

function say(words, isMistake = false) {
  message.textContent = words;
  message.className = isMistake ? "mistake" : "";
}

function chosen() {
  const { files } = chooser;
  return files.length === 1 ? files[0].name : `${files.length} files`;
}

function proceed() {
  if (!chooser.files.length) return;
  form.closest("details")?.setAttribute("open", "");
  if (document.getElementById("options").open) say(`${chosen()}: press Audit when ready.`);
  else form.requestSubmit();
}

async function filesUnder(entry) {
  const result = (call) => new Promise((resolve, reject) => call(resolve, reject));
  if (entry.isFile) {
    const file = await result(entry.file.bind(entry));
    return [new File([file], entry.fullPath.slice(1))];
  }
  const reader = entry.createReader();
  const files = [];
  // A folder is listed a hundred entries at a time.
  for (let part; (part = await result(reader.readEntries.bind(reader))).length; ) {
    for (const inner of part) files.push(...(await filesUnder(inner)));
  }
  return files;
}

async function dropped({ items, files }) {
  const entries = [...items].map((item) => item.webkitGetAsEntry()).filter(Boolean);
  if (!entries.some((entry) => entry.isDirectory)) return files;
  const gathered = new DataTransfer();
  for (const file of (await Promise.all(entries.map(filesUnder))).flat()) gathered.items.add(file);
  return gathered.files;
}

chooser.addEventListener("change", proceed);

form.addEventListener("submit", (event) => {
  const files = [...form.querySelectorAll("[type=file]")].flatMap((input) => [...input.files]);
  const bytes = files.reduce((sum, file) => sum + file.size, 0);
  const { mostBytes, mostFiles, tooLarge } = form.dataset;
  const isTooLarge = bytes > Number(mostBytes) || files.length > Number(mostFiles);
  if (chooser.files.length && !isTooLarge) return say(`Reading ${chosen()}…`);
  event.preventDefault();
  say(isTooLarge ? tooLarge : "Choose a workbook first.", true);
});

addEventListener("dragover", (event) => {
  event.preventDefault();
  form.classList.add("receiving");
});
addEventListener("dragleave", () => form.classList.remove("receiving"));
addEventListener("drop", async (event) => {
  form.classList.remove("receiving");
  if (event.target.type === "file" && event.target !== chooser) return;
  event.preventDefault();
  try {
    chooser.files = await dropped(event.dataTransfer);
  } catch {
    return say("That folder cannot be read. Zip it, and drop the zip.", true);
  }
  if (!chooser.files.length) say("There is no file in what was dropped.", true);
  proceed();
});

// After Back, choosing the same file again must count as a change.
addEventListener("pageshow", () => {
  chooser.value = "";
  say("");
});
