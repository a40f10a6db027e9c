import type { RepositoryName } from './api.js';

export function repositoryUrl(serverUrl: string, { owner, repo }: RepositoryName): string {
  return `${serverUrl.replace(/\/$/, '')}/${owner}/${repo}`;
}

export function lineUrl(repository: string, commit: string, file: string, line?: number): string {
  return `${repository}/blob/${commit}/${file.split('/').map(encodeSegment).join('/')}${line ? `#L${line}` : ''}`;
}

/** `encodeURIComponent` leaves the brackets that would end a Markdown link. */
function encodeSegment(segment: string): string {
  const escape = (mark: string): string => `%${mark.charCodeAt(0).toString(16).toUpperCase()}`;
  return encodeURIComponent(segment).replace(/[!'()*]/g, escape);
}
