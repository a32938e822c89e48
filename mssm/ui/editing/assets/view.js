// Draws the rows as a plain table. Only what differs is touched, and users' text is only ever text.

function make(tag, properties = {}, ...children) {
  const element = Object.assign(document.createElement(tag), properties);
  element.append(...children);
  return element;
}

function update(element, properties) {
  for (const [name, value] of Object.entries(properties)) if (element[name] !== value) element[name] = value;
}

class View {
  constructor(rows) {
    this.rows = rows;
    this.bodies = new Map(); // Each row is a tbody: its cells, and under them why it was refused.
    this.table = make("table");
    this.status = make("span");
    this.buttons = make("span", { className: "buttons" });
    this.bar = make("div", { className: "bar" }, this.status, this.buttons);
    this.root = make("div", { className: "grid" }, this.bar, make("div", { className: "scroller" }, this.table));
  }

  cell(row, column) {
    return this.bodies.get(row).rows[0].cells[this.rows.table.columns.indexOf(column)];
  }

  // The row and the column that an element lies in.
  placeOf(element) {
    const body = element.closest("tbody");
    const row = this.rows.list.find((each) => this.bodies.get(each) === body);
    const inFault = element.closest("tr")?.className === "fault";
    return { row, column: inFault ? undefined : this.rows.table.columns[element.closest("td")?.cellIndex] };
  }

  // `selectedIn` gives the first and the last selected column of a row, or nothing.
  draw(selectedIn) {
    const { list, table } = this.rows;
    this.drawHeadings(table);
    const listed = new Set(list);
    for (const [row, body] of this.bodies) if (!listed.has(row)) this.bodies.delete(row) && body.remove();
    let previous = this.table.tHead;
    list.forEach((row, at) => {
      if (!this.bodies.has(row)) this.bodies.set(row, this.newBody(table));
      const body = this.bodies.get(row);
      if (previous.nextSibling !== body) previous.after(body);
      const [left, right] = selectedIn(at) ?? [];
      const state = [row.cells, row.stamp, row.faults, left, right];
      if (state.some((part, n) => part !== body.state?.[n])) this.drawRow(row, body, (across) => left <= across && across <= right);
      body.state = state;
      previous = body;
    });
  }

  drawHeadings({ title, columns, grows, named }) {
    const signature = JSON.stringify(columns.map(({ id, title, width }) => [id, title, width]));
    if (signature === this.signature) return;
    this.signature = signature;
    const headings = columns.map((column) => {
      const heading = make("th", { className: column.kind, title: column.hint || column.title }, column.title);
      heading.style.width = `${column.width}px`;
      return heading;
    });
    if (grows) headings.push(make("td", { className: "remove" }));
    this.bodies.clear();
    this.table.replaceChildren(make("thead", {}, make("tr", {}, ...headings)));
    update(this.table, { ariaLabel: title, className: named ? "named" : "" });
    const width = columns.reduce((sum, column) => sum + column.width, grows ? 30 : 0);
    this.table.style.minWidth = `${width}px`;
    this.root.style.maxWidth = `${Math.max(width * 1.35, 560)}px`;
  }

  newBody({ columns, grows }) {
    const cells = columns.map(({ kind, title }) => {
      const box = kind === "mark" ? [make("input", { type: "checkbox", tabIndex: -1, ariaLabel: title })] : [];
      return make("td", {}, make("span"), ...box);
    });
    const label = { title: "Remove this row (Ctrl+Delete)", ariaLabel: "Remove this row", tabIndex: -1 };
    if (grows) cells.push(make("td", { className: "remove" }, make("button", label)));
    return make("tbody", {}, make("tr", {}, ...cells));
  }

  drawRow(row, body, isSelected) {
    const { columns } = this.rows.table;
    const blank = this.rows.isBlank(row);
    update(body, { className: blank ? "blank" : row.remove ? "removed" : "" });
    columns.forEach((column, at) => {
      const cell = body.rows[0].cells[at];
      const text = this.rows.text(row, column);
      const typed = column.id in row.typed;
      const states = {
        [column.kind]: true,
        typed,
        kept: typed && row.faults.length,
        refused: row.faults.some((fault) => fault.column === column.id),
        noted: column.id in row.notes,
        selected: isSelected(at),
      };
      const className = Object.keys(states).filter((state) => states[state]).join(" ");
      update(cell, { className, title: row.notes[column.id] ?? (text.length > 8 ? text : "") });
      update(cell.firstChild, { textContent: text });
      const faint = (blank ? column.example : typed ? "" : row.faint[column.id]) ?? "";
      if (faint) update(cell.firstChild.dataset, { faint });
      else delete cell.firstChild.dataset.faint;
      if (column.kind === "mark") update(cell.children[1], { checked: text !== "", hidden: typed && text.length > 1 });
    });
    this.drawFaults(row, body, columns.length);
  }

  drawFaults(row, body, width) {
    if (body.drawn === row.faults) return;
    body.drawn = row.faults;
    body.rows[1]?.remove();
    if (!row.faults.length) return;
    const lines = row.faults.map((fault) => make("p", {}, fault.message));
    if (row.offer) lines.push(make("button", { className: "offer" }, row.offer));
    const note = make("div", { role: "alert" }, ...lines);
    body.append(make("tr", { className: "fault" }, make("td", { colSpan: width }, note)));
  }

  // `actions` maps each button's label to what it does.
  say(text, tone, actions = {}) {
    update(this.status, { textContent: text, title: text });
    update(this.bar, { className: `bar ${tone}` });
    if (this.buttons.textContent === Object.keys(actions).join("")) return;
    const buttons = Object.entries(actions).map(([label, onclick]) => make("button", { onclick }, label));
    this.buttons.replaceChildren(...buttons);
  }
}
