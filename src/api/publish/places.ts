import type { LineMap } from '../../git/line-map.js';
import { lineUrl } from '../../github/links.js';
import type { Place } from '../../graph/model.js';
import { type Annotation, reviewAnnotations } from '../../report/annotations.js';
import type { Link } from '../../report/print-markdown.js';
import type { Review } from '../../review/model.js';
import type { Site, Subject } from './subject.js';

/** A review's places as GitHub shows them. */
export interface Places {
  readonly link: Link;
  readonly annotations: Annotation[];
}

function filesIn(value: unknown, files = new Set<string>()): Set<string> {
  if (typeof value !== 'object' || value === null) return files;
  if ('file' in value && typeof value.file === 'string') files.add(value.file);
  for (const part of Object.values(value)) filesIn(part, files);
  return files;
}

/** A review of a test merge counts that commit's lines; people see those of the pull request's head. */
export async function placesOf(site: Site, { head, pull }: Subject, review: Review): Promise<Places> {
  const shown = pull?.head ?? head;
  const maps: ReadonlyMap<string, LineMap> =
    shown === head ? new Map() : await site.repository.lineMaps(head, shown, filesIn(review));
  const lineOf = ({ file, line }: Place): number => maps.get(file)?.(line) ?? line;
  return {
    // A file that only the base has is in the test merge alone.
    link: (place) => lineUrl(site.url, maps.has(place.file) ? shown : head, place.file, lineOf(place)),
    annotations: reviewAnnotations(review).map((annotation) => ({ ...annotation, line: lineOf(annotation) })),
  };
}
