export interface Quoting {
  readonly closer: string;
  readonly backslashes: boolean | 'guess';
  /** The closer written twice stands for itself. */
  readonly doubling: boolean;
}

/** Whether `\'` at `index` leaves the line's quotes balanced only as an escape: `'it\'s'`, but not `'C:\'`. */
function looksEscaped(text: string, index: number, quote: string): boolean {
  if (/[a-z]/i.test(text.charAt(index + 2))) return true;
  const [line = ''] = text.slice(index + 2, index + 300).split(/\n|--/, 1);
  return line.replaceAll(`\\${quote}`, '').split(quote).length % 2 === 0 && !/^\s*(?:[,);]|\|\|)(?!')/.test(line);
}

/** The content of quotes that opened just before `from`, and the offset after them. Nothing if they never close. */
export function readQuoted(
  text: string,
  from: number,
  { closer, backslashes, doubling }: Quoting,
): { content: string; end: number } | undefined {
  const quote = closer.charAt(0);
  let content = '';
  let copied = from;
  for (let index = from; index < text.length; index++) {
    const char = text[index];
    if (char === '\\' && backslashes) {
      const beforeQuote = text[index + 1] === quote;
      if (backslashes === 'guess' && beforeQuote && !looksEscaped(text, index, quote)) continue;
      if (beforeQuote) {
        content += text.slice(copied, index);
        copied = index + 1;
      }
      index++;
    } else if (char === quote && text.startsWith(closer, index)) {
      content += text.slice(copied, index);
      if (!doubling || text[index + 1] !== quote) return { content, end: index + closer.length };
      copied = ++index;
    }
  }
  return undefined;
}
