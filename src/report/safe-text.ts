// Controls, line separators, lone surrogates, and the marks that hide or reorder text.
const UNSEEN = /[\p{Cc}\p{Cs}\p{Zl}\p{Zp}\p{Bidi_Control}\u200b\u2060\ufeff\ufffe\uffff]/gu;

export function spelled(character: string): string {
  return `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;
}

function spelledOut(line: string): string {
  return line.replace(UNSEEN, spelled);
}

/** The Actions runner obeys `::` at the start of a line in its log, and `##[` anywhere. */
function withoutCommands(line: string): string {
  return line.replace(/^(\s*:)(?=:)/, '$1 ').replaceAll('##[', '## [');
}

/** One line on which every character shows, and which steers neither a terminal nor a CI runner. */
export function visible(text: string): string {
  return withoutCommands(spelledOut(text.replace(/\r\n|[\t\n]/g, ' ')));
}

/** The lines of a text, with what would steer a terminal or reorder text spelled out. */
export function visibleLines(text: string): string[] {
  return text.split(/\r?\n/).map((line) => spelledOut(line.replaceAll('\t', '  ')));
}

/** Like `visible`, but it keeps the lines. */
export function logSafe(text: string): string {
  return visibleLines(text).map(withoutCommands).join('\n');
}

/** At most `length` UTF-16 units, never ending in half a character. */
export function clip(text: string, length: number): string {
  if (text.length <= length) return text;
  return `${text.slice(0, length - 1).replace(/[\ud800-\udbff]$/, '')}…`;
}

export function escapeHtml(text: string): string {
  return text.replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
}
