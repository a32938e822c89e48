// Blocks of cells to and from a spreadsheet.

// Tabs part the cells. Excel quotes a cell that holds a tab or a line break; a lone quote is a ditto mark.
function toBlock(text) {
  const block = [[]];
  const cells = /("(?:[^"]|"")*"|[^\t\n]*)(\t|\n)/gy;
  for (const [, cell, end] of text.replace(/\r\n?/g, "\n").replace(/\n?$/, "\n").matchAll(cells)) {
    const bare = /^".*[\t\n"].*"$/s.test(cell) ? cell.slice(1, -1).replaceAll('""', '"') : cell;
    block.at(-1).push(bare.replace(/\s*[\t\n]\s*/g, " ").trim());
    if (end === "\n") block.push([]);
  }
  return block.slice(0, -1);
}

const quoted = (headings) => headings.map((text) => `'${text || "no heading"}'`).join(", ");
const spelling = (text) => text.toLowerCase().replace(/[^\p{L}\p{N}]/gu, "");

const fits = (text) => (pattern) => text !== "" && new RegExp(`^(?:${pattern})$`).test(spelling(text));

// How well a heading names a column: 0 at best, and Infinity if it does not.
function misfit(text, { title, headings }) {
  if (text === title) return 0;
  if (spelling(text) && spelling(text) === spelling(title)) return 1;
  const at = headings.findIndex(fits(text));
  return at < 0 ? Infinity : 2 + at;
}

function best(list, misfitOf) {
  const misfits = list.map(misfitOf);
  const least = Math.min(...misfits);
  return least < Infinity ? misfits.indexOf(least) : -1;
}

// The column that each cell of a first row names, or null if it is not a row of headings.
function headedColumns([first, second], { columns, named }) {
  const found = first.map((text) => columns[best(columns, (column) => misfit(text, column))]);
  const hits = found.filter(Boolean);
  const filled = first.filter(Boolean).length;
  const enough = hits.length >= Math.min(2, filled) && hits.length * 3 >= filled;
  if (!enough && !hits.some((column) => column.coded)) return null;
  // Tails may be called 1, 2 and 3. Then only an empty corner above the names tells their row from a row of hours.
  const couldBeHours = first.every((text, at) => !found[at] || /^[\d.,]+$/.test(text));
  const hasNames = /\p{L}/u.test(second[0]);
  if (!hits.length || (couldBeHours && (first[0] || !hasNames))) return null;
  const headed = found.map((column, at) => (column && best(first, (text) => misfit(text, column)) === at ? column : undefined));
  if (named && !headed[0] && !headed.includes(columns[0])) headed[0] = columns[0];
  return headed;
}

// Types a block into the rows, from a cell on. Returns what the user must be told, if anything.
function pasteBlock(rows, block, from) {
  const { columns, named, absent } = rows.table;
  const headed = block.length > 1 && headedColumns(block, rows.table);
  const targets = headed || columns.slice(columns.indexOf(from.column));
  const lines = headed ? block.slice(1) : block;
  const width = Math.max(...lines.map((line) => line.findLastIndex(Boolean) + 1));
  if (!headed && width > targets.length) {
    return `Nothing was pasted: it has ${width} columns, and there is room for ${targets.length} from here. Start further left, or copy its headings too.`;
  }
  const unplaced = headed ? block[0].filter((_, at) => !headed[at] && lines.some((line) => line[at])) : [];
  // A heading that matters is never just dropped, be it one that only a file can have or a second for one column.
  const counts = (text) => absent.some(fits(text)) || block[0].some((other, at) => headed[at] && spelling(other) === spelling(text));
  if (unplaced.some(counts)) {
    return `Nothing was pasted: ${quoted(unplaced.filter(counts))} could change the plan, and has no column here. Upload the sheet instead.`;
  }

  const nameAt = named ? targets.indexOf(columns[0]) : -1;
  const byName = new Map(rows.list.map((row) => [row.key, row]).filter(([key]) => key !== null));
  const below = rows.list.slice(rows.list.indexOf(from.row)).filter((row) => !rows.isBlank(row));
  for (const line of lines) {
    if (!line.some(Boolean) && (rows.table.grows || nameAt >= 0)) continue;
    // With its name, a row goes where it belongs, in whatever order it was copied.
    const row = (nameAt >= 0 ? byName.get(line[nameAt]) : below.shift()) ?? rows.append();
    targets.forEach((column, at) => {
      if (column && at < line.length && !(at === nameAt && row.key !== null)) rows.type(row, column, line[at]);
    });
  }
  return unplaced.length ? `Left out of the paste, since no column here is called so: ${quoted(unplaced)}.` : "";
}
