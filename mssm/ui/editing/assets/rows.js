// The rows on screen: what Python last sent, with the typed text that it has not yet accepted laid over it.
// Nothing here knows what a cell means. `ledger.py` is the other end of the exchange.

class Rows {
  constructor(name) {
    this.storage = `mssm-typed-${name}`;
    // Text typed before a refresh is kept. Whether Python got it is unknown, so it belongs to no session.
    const kept = JSON.parse(sessionStorage.getItem(this.storage) ?? "[]");
    this.scenario = sessionStorage.getItem(`${this.storage}-in`);
    this.pastes = new Pastes(this);
    this.list = kept.map((row) => ({ ...row, session: "", unfinished: false }));
  }

  add(key = null) {
    const id = crypto.getRandomValues(new Uint32Array(2)).join("-");
    return { id, key, cells: {}, notes: {}, faint: {}, typed: {}, faults: [], stamp: 0, answered: 0 };
  }

  text(row, column) {
    return row.typed[column.id] ?? row.cells[column.id] ?? "";
  }

  isBlank(row) {
    return row.key === null && !row.stamp;
  }

  get unanswered() {
    return this.list.filter((row) => row.stamp > row.answered && !row.unfinished);
  }

  get isBusy() {
    return this.unanswered.length > 0 || this.pastes.waiting.length > 0;
  }

  get refused() {
    return this.list.filter((row) => row.faults.length && row.stamp === row.answered);
  }

  type(row, column, text) {
    if (text === this.text(row, column) && !(column.id in row.typed)) return;
    row.typed[column.id] = text;
    this.touch(row, { remove: false });
  }

  // A new stamp tells Python that this is a new attempt, and not one that it has answered.
  touch(row, more = {}) {
    const { session, revision } = this.table;
    Object.assign(row, { stamp: row.stamp + 1, session, revision, accept: false, ...more });
    this.keepBlankRow();
  }

  remove(row) {
    if (row.key !== null || this.unanswered.includes(row)) this.touch(row, { remove: true, typed: {} });
    else if (!this.isBlank(row)) this.discard(row);
  }

  discard(row) {
    Object.assign(row, { typed: {}, faults: [], remove: false, answered: row.stamp });
    if (row.key === null || row.gone) this.list = this.list.filter((other) => other !== row);
  }

  append() {
    const last = this.list.at(-1);
    if (!last || !this.isBlank(last)) this.list.push(this.add());
    return this.list.at(-1);
  }

  keepBlankRow() {
    if (this.table.grows) this.append();
  }

  save() {
    const open = this.list.filter((row) => row.stamp > row.answered || row.faults.length);
    try {
      sessionStorage.setItem(this.storage, JSON.stringify(open));
      sessionStorage.setItem(`${this.storage}-in`, this.scenario);
    } catch {
      sessionStorage.removeItem(this.storage); // Too much to keep over a refresh. It is still on screen.
    }
  }

  // Returns what there is to tell of a paste, if this answers one.
  receive(table, inUse) {
    this.table = table;
    // What was typed for one scenario does not follow the user into another.
    if (this.scenario !== null && !table.names.includes(this.scenario)) [this.list, this.pastes.waiting] = [[], []];
    this.scenario = table.names.at(-1);
    for (const row of this.list) {
      const answer = table.answers[row.id];
      if (answer?.stamp > row.answered) this.absorb(row, answer);
    }
    const told = this.pastes.receive(table.pasted);
    this.merge(table.rows, inUse && table.grows);
    this.keepBlankRow();
    return told;
  }

  absorb(row, { stamp, key, faults, kept, offer }) {
    Object.assign(row, { key, answered: stamp });
    if (stamp < row.stamp) return; // More has been typed since.
    const typed = Object.fromEntries(kept.map((id) => [id, row.typed[id]]));
    Object.assign(row, { typed, faults, offer, remove: row.remove && faults.length > 0 });
  }

  // With `steady`, rows stay where they are, so that nothing moves under the typist.
  merge(sent, steady) {
    const unclaimed = new Map();
    for (const row of this.list) unclaimed.set(row.key, [...(unclaimed.get(row.key) ?? []), row]);
    const shown = new Set(this.list);
    const claimed = sent.map(({ key, cells, notes, faint }) => {
      const row = unclaimed.get(key)?.shift() ?? this.add(key);
      const named = Object.fromEntries(this.table.columns.map(({ id }, at) => [id, cells[at]]));
      return Object.assign(row, { cells: named, notes, faint });
    });
    const present = new Set(claimed);
    const stays = (row) => row.stamp > row.answered || row.faults.length || (this.table.grows && this.isBlank(row));
    const list = this.list.filter((row) => present.has(row) || stays(row));
    for (const row of list) row.gone = !present.has(row);
    claimed.forEach((row, at) => shown.has(row) || list.splice(list.indexOf(claimed[at - 1]) + 1, 0, row));
    this.list = steady ? list : [...claimed, ...list.filter((row) => row.gone)];
  }
}
