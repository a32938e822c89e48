// Joins the rows, the view and the cursor to Streamlit, which calls the last function with each new table.

const FIRST_WAIT = 4000; // milliseconds before what has no answer is sent again; doubled each time
const LONGEST_WAIT = 16000;
const MOST_OPTIONS = 8;

class Grid {
  constructor(name) {
    this.rows = new Rows(name);
    this.view = new View(this.rows);
    this.cursor = new WorkedCursor(this.rows, this.view, (how) => this.changed(how));
    this.wait = FIRST_WAIT;
    addEventListener("click", (event) => this.holdLink(event), { capture: true });
  }

  // Streamlit drops a message when the page changes, so a link waits until there is an answer.
  holdLink(event) {
    const link = event.target.closest?.("a[href]");
    if (!link || !event.isTrusted || !this.view.root.isConnected || !this.rows.isBusy) return;
    event.preventDefault();
    event.stopPropagation();
    this.link = link;
  }

  followLink() {
    this.link?.click();
    this.link = null;
  }

  receive(table, trigger) {
    const { cursor, rows } = this;
    this.trigger = trigger;
    // A restarted server drops the message that wakes it, so a new session is told everything again.
    if (table.session !== rows.table?.session) this.sent = null;
    // Text that is still being typed must not land in another row if its own is going.
    const key = table.answers[cursor.row?.id]?.key ?? cursor.row?.key;
    if (key && cursor.mode !== "moving" && !table.rows.some((row) => row.key === key)) cursor.enter();
    const awaited = rows.unanswered;
    const warning = rows.receive(table, cursor.focused);
    this.wait = FIRST_WAIT;
    this.changed({ warning });
    const refused = rows.refused.find((row) => awaited.includes(row) || warning !== undefined);
    if (refused && cursor.focused) {
      for (const element of [this.view.bodies.get(refused), cursor.field]) element.scrollIntoView(NEAREST);
    }
    if (!rows.isBusy) this.followLink();
  }

  changed({ focus, warning } = {}) {
    const { cursor, rows, view } = this;
    if (warning !== undefined) this.warning = warning;
    cursor.settle();
    cursor.place(() => view.draw((down) => cursor.selectedIn(down)), focus);
    rows.save();
    this.send();
    this.tell();
  }

  // Every message holds all that is unanswered, so any of them may be lost or come twice.
  send(again = false) {
    const edits = this.rows.unanswered.map(({ id, key, stamp, typed, remove, accept, session, revision }) => {
      return { id, key, stamp, typed, remove, accept, session, revision };
    });
    const held = this.rows.refused.length;
    const paste = this.rows.pastes.next;
    const asked = paste ? [paste] : edits;
    this.view.root.ariaBusy = this.rows.isBusy;
    const isNews = asked.some(({ id, stamp = 0 }) => this.sent?.get(id) !== stamp);
    if (isNews || (asked.length ? again : held !== this.rows.table.held)) {
      this.sent = new Map(asked.map(({ id, stamp = 0 }) => [id, stamp]));
      this.rows.table.held = held;
      this.trigger("typed", JSON.stringify({ edits, held, paste }));
      clearTimeout(this.timer);
      this.timer = setTimeout(() => this.remind(), this.wait);
    }
  }

  remind() {
    if (!this.view.root.isConnected || !this.rows.isBusy) return;
    this.wait = Math.min(this.wait * 2, LONGEST_WAIT);
    this.send(true);
    this.tell();
  }

  tell() {
    const { cursor, rows, view } = this;
    const refused = rows.refused.length;
    const toAll = (act) => () => {
      rows.refused.forEach(act);
      this.changed({ focus: true });
    };
    if (this.wait > FIRST_WAIT && rows.isBusy) {
      view.say("Not saved yet: MSSM has not answered. What you typed is kept, and is sent again.", "caution");
    } else if (this.warning) {
      view.say(this.warning, "caution", { Close: () => this.changed({ warning: "", focus: true }) });
    } else if (refused) {
      view.say(`Not in the plan: what is marked red in ${refused === 1 ? "1 row" : `${refused} rows`}.`, "bad", {
        Show: () => this.showRefused(),
        "Try again": toAll((row) => rows.touch(row)),
        Discard: toAll((row) => rows.discard(row)),
      });
    } else if (rows.table.aside && cursor.mode === "moving") {
      view.say(rows.table.aside, "caution");
    } else {
      view.say(cursor.focused ? this.hint() : rows.table.hint, "");
    }
  }

  showRefused() {
    const { list, refused, table } = this.rows;
    const row = refused.find((each) => list.indexOf(each) > this.cursor.down) ?? refused[0];
    const faulty = row.faults[0].column ?? Object.keys(row.typed)[0];
    this.cursor.moveTo(list.indexOf(row), table.columns.findIndex(({ id }) => id === faulty));
    this.view.bodies.get(row).scrollIntoView(NEAREST);
  }

  hint() {
    const { row, column, field, mode } = this.cursor;
    if (field.readOnly) return "A name is changed on Inputs, under Add, rename, remove. Paste here to go by names.";
    const typed = mode === "moving" ? "" : field.value.trim().toLowerCase();
    const options = typed ? column.options.filter((option) => option.toLowerCase().includes(typed)) : [];
    const more = options.length > MOST_OPTIONS ? ["…"] : [];
    const matches = [...options.slice(0, MOST_OPTIONS), ...more].join("  ·  ");
    return matches || row.notes[column.id] || column.hint || this.rows.table.hint;
  }
}

// A grid outlives its place on the page, so that it is as it was left when the user comes back to it.
const grids = new Map();

export default function ({ parentElement, data, setTriggerValue }) {
  const table = JSON.parse(data);
  if (!grids.has(table.name)) grids.set(table.name, new Grid(table.name));
  const grid = grids.get(table.name);
  if (grid.view.root.parentNode !== parentElement) {
    parentElement.append(grid.view.root);
    grid.sent = null;
    for (const row of grid.rows.unanswered) row.session = "";
  }
  grid.receive(table, setTriggerValue);
}
