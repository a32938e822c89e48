// Where the user is typing. One text field moves from cell to cell and never waits for Python.

const NEAREST = { block: "nearest", inline: "nearest" };
const clamp = (at, list) => list[Math.max(0, Math.min(at, list.length - 1))];

class Cursor {
  // `changed` is called whenever text was entered or the cursor moved.
  constructor(rows, view, changed) {
    Object.assign(this, { rows, view, changed });
    this.mode = "moving"; // or "typing" over the cell, or "amending" it, where the arrows stay within it
    this.field = make("input", { className: "field", autocomplete: "off", spellcheck: false });
  }

  get columns() {
    return this.rows.table.columns;
  }

  get focused() {
    return this.field.getRootNode().activeElement === this.field;
  }

  // Rows and columns come and go. If its own has gone, the cursor takes the one now in its place.
  settle() {
    const { list, table } = this.rows;
    const column = this.columns.find(({ id }) => id === this.column?.id);
    if (!list.includes(this.row)) this.row = clamp(this.down ?? (table.grows && !table.named ? Infinity : 0), list);
    this.column = column ?? clamp(Number(table.named), this.columns);
    [this.down, this.across] = [list.indexOf(this.row), this.columns.indexOf(this.column)];
    const [down, across] = this.anchor ?? [this.down, this.across];
    this.range = [Math.min(down, this.down), Math.max(down, this.down), Math.min(across, this.across), Math.max(across, this.across)];
  }

  selectedIn(down) {
    const [top, bottom, left, right] = this.range;
    return this.anchor && top <= down && down <= bottom ? [left, right] : null;
  }

  selection() {
    const [top, bottom, left, right] = this.range;
    return [this.rows.list.slice(top, bottom + 1), this.columns.slice(left, right + 1)];
  }

  isFixed(row, column) {
    return this.rows.table.named && column === this.columns[0] && row.key !== null;
  }

  // Call `draw` and put the field in its cell, without that counting as the user's leaving it.
  place(draw, focus = this.focused) {
    this.placing = true;
    draw();
    if (this.row) {
      const cell = this.view.cell(this.row, this.column);
      if (this.field.parentNode !== cell) cell.append(this.field);
      const label = `${this.column.title}, row ${this.down + 1}`;
      update(this.field, { ariaLabel: label, readOnly: this.isFixed(this.row, this.column) });
      this.field.classList.toggle("moving", this.mode === "moving");
      if (focus) this.field.focus({ preventScroll: true });
      if (this.mode === "moving") this.field.value = this.rows.text(this.row, this.column);
      if (this.mode === "moving" && focus) this.field.select();
    }
    this.placing = false;
  }

  typed() {
    if (this.mode === "moving") this.mode = "typing";
    this.anchor = null;
    this.changed();
  }

  amend() {
    if (this.mode !== "moving" || this.field.readOnly) return;
    this.mode = "amending";
    this.field.setSelectionRange(this.field.value.length, this.field.value.length);
    this.changed();
  }

  // A new row is sent whole, when the cursor leaves it.
  enter(text = this.mode === "moving" ? null : this.field.value.trim()) {
    this.mode = "moving";
    if (text === null) return;
    const fresh = this.rows.isBlank(this.row);
    this.rows.type(this.row, this.column, text);
    if (fresh) this.row.unfinished = true;
  }

  leave() {
    if (!document.hasFocus()) return; // The user has only turned to another window, perhaps to read a figure.
    this.enter();
    if (this.row) this.row.unfinished = false;
    this.changed();
  }

  moveTo(down, across, extend = false) {
    this.anchor = extend ? (this.anchor ?? [this.down, this.across]) : null;
    const row = clamp(down, this.rows.list);
    if (row !== this.row) this.row.unfinished = false;
    [this.row, this.column] = [row, clamp(across, this.columns)];
    this.changed({ focus: true });
    this.field.parentNode.scrollIntoView(NEAREST);
  }
}
