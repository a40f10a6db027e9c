import picomatch from 'picomatch';
import { foldersAbove } from './paths.js';

export const isGlob = (pattern: string): boolean => /[*?[\]{}]/.test(pattern);

/** `./sql/` and `/sql` are `sql`; the root is the empty string. */
export function cleanPattern(pattern: string): string {
  return pattern
    .split('/')
    .filter((part) => part !== '' && part !== '.')
    .join('/');
}

/** Whether a path, or a folder above it, is named by one of these files, folders or globs. */
export function pathMatcher(patterns: readonly string[]): (path: string) => boolean {
  const literals = new Set(patterns.map(cleanPattern));
  const globs = [...literals].filter(isGlob).map((glob) => picomatch(glob.replace(REGEX_SIGNS, '\\$&'), OPTIONS));
  const isNamed = (path: string): boolean =>
    literals.has(path) || (path !== '' && globs.some((matches) => matches(path)));
  return (path) => literals.size > 0 && (isNamed(path) || foldersAbove(path).some(isNamed));
}

/** Picomatch would read these as a regular expression does. In a file's name they are plain. */
const REGEX_SIGNS = /(?<!\\)[()|+]/g;

/** `*.sql` covers `A.SQL`, and `**` covers names with a line break: neither may slip past `include`. */
const OPTIONS = { dot: true, flags: 'is', nonegate: true, noextglob: true, windows: false };
