const NEWLINE = 10;

/** The number of the line that holds an offset, counted from 1, and the offset at which that line starts. */
export function lineAt(text: string, offset: number): { line: number; start: number } {
  let line = 1;
  let start = 0;
  for (let i = 0; i < offset; i++) {
    if (text.charCodeAt(i) !== NEWLINE) continue;
    line++;
    start = i + 1;
  }
  return { line, start };
}
