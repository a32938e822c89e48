// Blocks of cells to and from a spreadsheet.

// Tabs part the cells. Excel quotes a cell that holds a tab or a line break; a lone quote is a ditto mark.
function toBlock(text) {
  const block = [[]];
  const cells = /("(?:[^"]|"")*"|[^\t\n]*)(\t|\n)/gy;
  for (const [, cell, end] of text.replace(/\r\n?/g, "\n").replace(/\n?$/, "\n").matchAll(cells)) {
    const quoted = /^".*[\t\n"].*"$/s.test(cell) ? cell.slice(1, -1).replaceAll('""', '"') : cell;
    block.at(-1).push(quoted.replace(/\s*[\t\n]\s*/g, " ").trim());
    if (end === "\n") block.push([]);
  }
  return block.slice(0, -1);
}

const spelling = (text) => text.toLowerCase().replace(/[^\p{L}\p{N}]/gu, "");

// The column that each cell of a first row names, or null if it is not a row of headings.
function headedColumns(first, columns, named) {
  const find = (text) => columns.find((c) => text && c.headings.some((h) => spelling(h) === spelling(text)));
  const found = first.map(find);
  if (named && !found[0] && !first[0] && found.slice(1).every(Boolean)) found[0] = columns[0];
  const hits = found.filter(Boolean);
  // Tails may be called 1, 2 and 3, so a grid's headings count only with its corner.
  const plain = columns.some((column) => column.coded) ? found[0] === columns[0] : true;
  const enough = hits.length >= Math.min(2, first.length) && hits.length * 3 >= first.filter(Boolean).length;
  return plain && enough ? found.map((column, at) => (found.indexOf(column) === at ? column : undefined)) : null;
}

// Types a block into the rows, from a cell on. Returns what the user must be told, if anything.
function pasteBlock(rows, block, from) {
  const { columns, named } = rows.table;
  const headed = block.length > 1 && headedColumns(block[0], columns, named);
  const targets = headed || columns.slice(columns.indexOf(from.column));
  const lines = headed ? block.slice(1) : block;
  const width = Math.max(...lines.map((line) => line.findLastIndex(Boolean) + 1));
  if (!headed && width > targets.length) {
    return `Nothing was pasted: it has ${width} columns, and ${targets.length} fit from here. Start further left, or copy its headings too.`;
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
  const unknown = headed ? block[0].map((_, at) => at).filter((at) => !headed[at] && lines.some((l) => l[at])) : [];
  const names = unknown.map((at) => `'${block[0][at] || `column ${at + 1}`}'`).join(", ");
  return names && `Left out of the paste, since no column here is called so: ${names}.`;
}
