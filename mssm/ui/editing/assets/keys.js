// The keys, the mouse and the clipboard, as in Excel.

const STEPS = { ArrowUp: [-1, 0], ArrowDown: [1, 0], ArrowLeft: [0, -1], ArrowRight: [0, 1], PageUp: [-12, 0], PageDown: [12, 0] };

class WorkedCursor extends Cursor {
  constructor(rows, view, changed) {
    super(rows, view, changed);
    this.field.addEventListener("keydown", (event) => this.press(event));
    this.field.addEventListener("input", () => this.typed());
    this.field.addEventListener("paste", (event) => this.paste(event));
    for (const kind of ["copy", "cut"]) this.field.addEventListener(kind, (event) => this.copy(event));
    this.field.addEventListener("blur", () => this.placing || this.leave());
    this.field.addEventListener("focus", () => this.placing || changed());
    view.table.addEventListener("mousedown", (event) => this.point(event));
    view.table.addEventListener("mouseover", (event) => event.buttons === 1 && this.drag(event));
    view.table.addEventListener("dblclick", (event) => event.target === this.field && this.amend());
    view.table.addEventListener("click", (event) => this.click(event));
  }

  press(event) {
    event.stopPropagation(); // Streamlit takes some letters for its own shortcuts.
    if (event.isComposing) return;
    const { key, shiftKey: shift } = event;
    const control = event.ctrlKey || event.metaKey;
    const moving = this.mode === "moving";
    const { down, across } = this;
    const first = Number(this.rows.table.named && !this.rows.isBlank(this.rows.list[down + 1] ?? this.row));
    if (key === "Tab") {
      const blank = moving && this.rows.isBlank(this.row);
      const next = across + (shift ? -1 : 1);
      const wraps = next < 0 || next >= this.columns.length;
      this.enter();
      // Tab leaves the table from either end, and from a blank row, so that the keyboard is never trapped.
      if (blank || (wraps && !this.rows.list[down + Math.sign(next)])) return;
      this.home ??= across;
      if (wraps) this.moveTo(down + Math.sign(next), shift ? Infinity : first);
      else this.moveTo(down, next);
      if (wraps) this.home = null;
    } else if (key === "Enter") {
      this.enter();
      this.moveTo(down + (shift ? -1 : 1), this.home ?? across);
      this.home = null;
    } else if (key in STEPS && !(this.mode === "amending" && STEPS[key][1])) {
      const [rows, columns] = STEPS[key].map((step) => step * (control ? 1e6 : 1));
      this.enter();
      this.home = null;
      this.moveTo(down + rows, across + columns, shift);
    } else if (key === "Escape") {
      if (moving && (this.row.faults.length || this.row.unfinished)) this.rows.discard(this.row);
      this.mode = "moving";
      this.changed({ focus: true });
    } else if (!moving) {
      return;
    } else if (key === "Home" || key === "End") {
      const end = key === "End" ? Infinity : 0;
      this.home = null;
      this.moveTo(control ? end : down, end, shift);
    } else if (key === "F2") {
      this.amend();
    } else if (key === "a" && control) {
      this.moveTo(Infinity, Infinity);
      this.moveTo(0, 0, true);
    } else if (key === "Delete" || key === "Backspace") {
      this.clear(control);
    } else if (key === " " && this.column.kind === "mark") {
      this.toggle();
    } else {
      return;
    }
    event.preventDefault();
  }

  toggle() {
    this.enter(this.rows.text(this.row, this.column) ? "" : "X");
    this.changed();
  }

  clear(wholeRows) {
    const [rows, columns] = this.selection();
    for (const row of rows) {
      if (this.rows.table.grows && (wholeRows || columns.length === this.columns.length)) this.rows.remove(row);
      else for (const column of columns) if (!this.isFixed(row, column)) this.rows.type(row, column, "");
    }
    this.anchor = null;
    this.changed({ focus: true });
  }

  point(event) {
    const { row, column } = this.view.placeOf(event.target);
    if (event.target === this.field && this.mode !== "moving") return;
    if (row) event.preventDefault(); // The field keeps the focus.
    if (!row || !column) return;
    this.enter();
    this.home = null;
    this.moveTo(this.rows.list.indexOf(row), this.columns.indexOf(column), event.shiftKey);
    this.pressed = [event.clientX, event.clientY];
  }

  drag(event) {
    const { row, column } = this.view.placeOf(event.target);
    const still = this.pressed?.[0] === event.clientX && this.pressed?.[1] === event.clientY;
    if (!column || !row || still || !this.focused || this.mode !== "moving") return;
    if (row !== this.row || column !== this.column) this.moveTo(this.rows.list.indexOf(row), this.columns.indexOf(column), true);
  }

  click({ target }) {
    const { row } = this.view.placeOf(target);
    if (target.type === "checkbox") return this.toggle();
    if (!target.matches("button")) return;
    this.enter();
    if (target.className === "offer") this.rows.touch(row, { accept: true });
    else this.rows.remove(row);
    this.changed();
  }

  copy(event) {
    if (this.mode !== "moving") return;
    const [rows, columns] = this.selection();
    const lines = rows.map((row) => columns.map((column) => this.rows.text(row, column)).join("\t"));
    event.clipboardData.setData("text/plain", lines.join("\n"));
    event.preventDefault();
    if (event.type === "cut") this.clear(false);
  }

  paste(event) {
    const text = event.clipboardData.getData("text/plain");
    const cell = text.replace(/\r?\n?$/, "");
    const single = !/[\t\r\n]/.test(cell);
    const [rows, columns] = this.selection();
    if (single && this.mode !== "moving") return;
    event.preventDefault();
    if (single && !this.anchor && !this.field.readOnly) {
      this.enter(cell.trim());
      return this.changed();
    }
    const filled = rows.filter((row) => !this.rows.isBlank(row)).map(() => columns.map(() => cell).join("\t"));
    this.mode = "moving";
    this.row.unfinished = false;
    this.rows.pastes.add(single ? `${filled.join("\n")}\n` : text, rows[0], columns[0]);
    this.changed({ warning: "" });
  }
}
