// Figures in tables that read in a terminal and paste into Markdown.

/** Three significant digits, without an exponent. */
export function figure(value: number): string {
  return value.toFixed(value >= 99.95 ? 0 : value >= 9.995 ? 1 : 2);
}

/** The first row is the heading. */
export function markdownTable(rows: readonly (readonly (string | number)[])[]): string {
  const [heading, ...body] = rows.map((row) => row.map((cell) => cell.toLocaleString('en')));
  const widths = heading.map((_, c) => Math.max(...[heading, ...body].map((row) => row[c].length)));
  const line = (cells: readonly string[]): string =>
    `| ${cells.map((cell, c) => cell.padStart(widths[c])).join(' | ')} |`;
  return [heading, widths.map((width) => '-'.repeat(width)), ...body].map(line).join('\n');
}
