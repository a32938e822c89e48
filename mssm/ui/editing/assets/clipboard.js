// Pastes that wait for Python, which alone decides where a block goes (`pasting.py`). One is sent at a time.

class Pastes {
  constructor(rows) {
    this.rows = rows;
    this.waiting = [];
  }

  add(text, row, column) {
    const { list } = this.rows;
    const below = list.slice(list.indexOf(row)).filter((each) => !this.rows.isBlank(each));
    this.waiting.push({ id: crypto.getRandomValues(new Uint32Array(2)).join("-"), text, column: column.id, below });
  }

  // It waits for what was typed before it, which may change the keys of its rows.
  get next() {
    if (!this.waiting.length || this.rows.unanswered.length) return null;
    const { id, text, column, below } = this.waiting[0];
    return { id, text, column, keys: below.map((row) => row.key) };
  }

  // Python has applied what it could. The rest stays on screen in red. Returns what the user must be told.
  receive(answer) {
    if (!answer || answer.id !== this.waiting[0]?.id) return undefined;
    const { rows } = this;
    const { below } = this.waiting.shift();
    for (const { down, was, typed, ...verdict } of answer.rows) {
      const row = below[down] ?? rows.list.find((each) => was !== null && each.key === was) ?? rows.append();
      Object.assign(row.typed, typed);
      row.stamp += 1;
      rows.absorb(row, { ...verdict, stamp: row.stamp });
    }
    return answer.told;
  }
}
