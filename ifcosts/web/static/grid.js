// A sheet of any size. It scrolls by whole cells, and asks the server only for those in view.
const ROW = 24; // pixels, as in sheets.css
const COLUMN = 80; // how far one scrolls for each column, whatever its width
const MOVES = { ArrowUp: [-1, 0], ArrowDown: [1, 0], ArrowLeft: [0, -1], ArrowRight: [0, 1] };

const letters = (column) => (column ? letters(Math.floor((column - 1) / 26)) + String.fromCharCode(65 + ((column - 1) % 26)) : "");
const address = ({ row, column }) => letters(column) + row;
const placeOf = ({ dataset }) => ({ row: Number(dataset.row), column: Number(dataset.column) });
const within = (value, ...ends) => Math.min(...ends) <= value && value <= Math.max(...ends);

function corner(text) {
  const [, name, row] = /^\$?([A-Z]{1,3})\$?([1-9]\d*)$/.exec(text.trim().toUpperCase()) ?? [];
  return name && { row: Number(row), column: [...name].reduce((sum, each) => 26 * sum + each.charCodeAt() - 64, 0) };
}

// Tells its element of "select" when the selection changes, and of "use" on Enter or a double click.
export class Grid {
  sheet = "";
  #anchor = { row: 1, column: 1 };
  #cursor = this.#anchor;
  #top = 1;
  #left = 1;
  #extent = { row: 1, column: 1 };
  #isDragging = false;
  #isFollowing = false; // the cursor has moved, and must come into view
  #pending;

  constructor(element, source, sheets) {
    Object.assign(this, { element, source, sheets });
    this.pane = Object.assign(document.createElement("div"), { className: "pane" });
    this.space = document.createElement("div");
    this.space.append(this.pane);
    element.append(this.space);
    element.addEventListener("scroll", () => this.#scrolled());
    element.addEventListener("keydown", (event) => this.#pressed(event));
    element.addEventListener("mousedown", (event) => this.#pointed(event));
    element.addEventListener("dblclick", () => element.dispatchEvent(new Event("use")));
    addEventListener("mousemove", (event) => this.#isDragging && this.#dragged(event));
    addEventListener("mouseup", () => (this.#isDragging = false));
    new ResizeObserver(() => this.sheet && this.#load()).observe(element);
  }

  get place() {
    const ends = [Math.min, Math.max].map((end) =>
      address({ row: end(this.#anchor.row, this.#cursor.row), column: end(this.#anchor.column, this.#cursor.column) }),
    );
    return `${this.sheet}!${[...new Set(ends)].join(":")}`;
  }

  get current() {
    return document.getElementById(`cell-${address(this.#cursor)}`);
  }

  // Selects "Sheet!C5:E5", or "C5" on this sheet. False where there is no such place.
  show(place) {
    const mark = place.lastIndexOf("!");
    const sheet = mark < 0 ? this.sheet : place.slice(0, mark);
    const [first, last = first] = place.slice(mark + 1).split(":").map(corner);
    if (!first || !last || !this.sheets.includes(sheet)) return false;
    const isInView = sheet === this.sheet && within(first.row, this.#top, this.#top + this.#rows - 1);
    if (!isInView) this.#top = first.row < this.#rows - 2 ? 1 : first.row - Math.floor(this.#rows / 3);
    [this.sheet, this.#left, this.#anchor, this.#cursor, this.#isFollowing] = [sheet, 1, last, first, true];
    this.#load();
    this.element.dispatchEvent(new Event("select"));
    return true;
  }

  get #rows() {
    return Math.max(1, Math.floor(this.element.clientHeight / ROW) - 1);
  }

  async #load() {
    this.#pending?.abort();
    this.#pending = new AbortController();
    this.element.ariaBusy = "true";
    const { clientWidth: width, clientHeight: height } = this.element;
    const query = new URLSearchParams({ sheet: this.sheet, top: this.#top, left: this.#left, rows: this.#rows + 1, width });
    try {
      const response = await fetch(`${this.source}?${query}`, { signal: this.#pending.signal });
      if (!response.ok) throw new Error(response.statusText);
      this.pane.innerHTML = await response.text();
    } catch (error) {
      if (error.name !== "AbortError") this.pane.textContent = "ifcosts has stopped. Start it again, and drop the file once more.";
      return;
    }
    const { rows, columns } = this.pane.firstElementChild.dataset;
    this.#extent = { row: Number(rows), column: Number(columns) };
    Object.assign(this.pane.style, { width: `${width}px`, height: `${height}px` });
    Object.assign(this.space.style, {
      width: `${width + COLUMN * (Math.max(columns, this.#left) - 1)}px`,
      height: `${height + ROW * (Math.max(rows - this.#rows + 2, this.#top) - 1)}px`,
    });
    if (this.#corner().join() !== [this.#top, this.#left].join() && this.#isFollowing) {
      this.element.scrollTo(COLUMN * (this.#left - 1), ROW * (this.#top - 1));
    }
    this.element.ariaBusy = "false";
    this.#settle();
  }

  #corner() {
    return [1 + Math.round(this.element.scrollTop / ROW), 1 + Math.round(this.element.scrollLeft / COLUMN)];
  }

  #scrolled() {
    const [top, left] = this.#corner();
    if (this.#isFollowing || (top === this.#top && left === this.#left)) return;
    [this.#top, this.#left] = [top, left];
    this.#load();
  }

  // Brings the cursor into view if it has moved out, and marks the selection.
  #settle() {
    if (this.#isFollowing && this.#follow()) return this.#load();
    this.#isFollowing = false;
    const [anchor, cursor] = [this.#anchor, this.#cursor];
    for (const cell of this.pane.querySelectorAll("td")) {
      const { row, column } = placeOf(cell);
      cell.ariaSelected = within(row, anchor.row, cursor.row) && within(column, anchor.column, cursor.column);
      cell.classList.toggle("cursor", cell === this.current);
    }
    this.element.setAttribute("aria-activedescendant", this.current?.id ?? "");
    this.element.dispatchEvent(new Event("select"));
  }

  #follow() {
    const { row, column } = this.#cursor;
    const edge = this.pane.getBoundingClientRect().right + 1;
    const heads = [...this.pane.querySelectorAll("[role=columnheader]")].slice(1);
    const whole = Math.max(1, heads.filter((head) => head.getBoundingClientRect().right <= edge).length);
    const top = Math.max(Math.min(this.#top, row), row - this.#rows + 1);
    const left = Math.max(Math.min(this.#left, column), column - whole + 1);
    const hasMoved = top !== this.#top || left !== this.#left;
    [this.#top, this.#left] = [top, left];
    return hasMoved;
  }

  #move({ row, column }, isExtending, isFollowing = true) {
    this.#cursor = { row: Math.max(1, row), column: Math.max(1, column) };
    if (!isExtending) this.#anchor = this.#cursor;
    this.#isFollowing = isFollowing;
    if (this.element.ariaBusy === "true") this.element.dispatchEvent(new Event("select"));
    else this.#settle();
  }

  #pointed(event) {
    const cell = event.target.closest("td");
    if (!cell || event.button) return;
    event.preventDefault();
    this.element.focus({ preventScroll: true });
    this.#isDragging = true;
    this.#move(placeOf(cell), event.shiftKey, false);
  }

  // Beyond an edge, the selection grows by one cell with each movement.
  #dragged({ target, clientX, clientY }) {
    const cell = this.pane.contains(target) && target.closest("td");
    if (cell) return cell === this.current || this.#move(placeOf(cell), true);
    const { top, bottom, left, right } = this.pane.getBoundingClientRect();
    const { row, column } = this.#cursor;
    if (this.element.ariaBusy === "true") return;
    this.#move({ row: row + (clientY > bottom) - (clientY < top), column: column + (clientX > right) - (clientX < left) }, true);
  }

  #pressed(event) {
    const { row, column } = this.#cursor;
    const isFar = event.ctrlKey || event.metaKey;
    const [down, across] = MOVES[event.key] ?? [];
    const to = {
      PageUp: { row: row - this.#rows, column },
      PageDown: { row: row + this.#rows, column },
      Home: { row: isFar ? 1 : row, column: 1 },
      End: { row: isFar ? this.#extent.row : row, column: this.#extent.column },
    }[event.key];
    if (event.key === "Enter") this.element.dispatchEvent(new Event("use"));
    else if (to) this.#move(to, event.shiftKey);
    else if (event.key in MOVES) this.#move({ row: row + down, column: column + across }, event.shiftKey);
    else return;
    event.preventDefault();
  }
}
