import { createHash } from 'node:crypto';

/** An id made of what a finding is about and nothing of where it stands, so that it survives moved lines. */
export function findingId(kind: string, ...about: readonly string[]): string {
  return `${kind}-${createHash('sha256').update(about.join('\0')).digest('hex').slice(0, 12)}`;
}
