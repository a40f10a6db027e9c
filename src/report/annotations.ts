import type { Place } from '../graph/model.js';
import type { BrokenTable, Declassification, Review } from '../review/model.js';
import { UNSCANNED } from '../review/verdict.js';
import { DECLASSIFIED_BECAUSE, declassifiedFix, flowFix, flowRemarks } from './advice.js';
import { code, type Inline, joined, plainText } from './blocks.js';
import { flowPath } from './comment/phrases.js';
import { type Arrival, arrivals, columnFacts, declassifications, newIssues, placeOf } from './facts.js';
import { clip, visible } from './safe-text.js';

export type Level = 'error' | 'warning' | 'notice';

/** A finding at a line of the head commit. Its texts are single lines that are safe in a log. */
export interface Annotation extends Place {
  /** The finding's stable id. */
  readonly id: string;
  /** `pii-leak`, `pii-suspected`, `pii-declassified`, `broken-table`, `type-narrowed` or an issue's code. */
  readonly rule: string;
  readonly level: Level;
  readonly title: string;
  readonly message: string;
  /** The id of the column or table that it is about. */
  readonly subject?: string;
  /** The changed line that brought it about, when that is elsewhere. */
  readonly cause?: Place;
}

type Draft = Omit<Annotation, 'message' | keyof Place> & { readonly message: Inline; readonly place?: Place };

const LEVELS: readonly Level[] = ['error', 'warning', 'notice'];

/** Red is for what fails the check. */
function levelFor(review: Review, condition: Review['failedOn'][number]): Level {
  return review.verdict === 'fail' && review.failedOn.includes(condition) ? 'error' : 'warning';
}

function ofFlow(review: Review, { flow, others }: Arrival): Draft[] {
  if (flow.status !== 'leak' && flow.status !== 'suspected') return [];
  const leak = flow.status === 'leak';
  const remarks = [...flowRemarks(flow), ...(others.length > 0 ? [`and from ${others.length} more`] : [])];
  return [
    {
      id: flow.id,
      rule: leak ? 'pii-leak' : 'pii-suspected',
      level: levelFor(review, leak ? 'pii' : 'suspected'),
      title: `${leak ? 'PII leak' : 'Suspected PII'}: ${flow.column}`,
      message: [
        flowPath(flow),
        remarks.length > 0 ? [' (', joined(remarks, '; '), ')'] : '',
        '. ',
        flowFix(review, flow),
      ],
      place: placeOf(flow),
      cause: flow.openedAt,
      subject: flow.column,
    },
  ];
}

function ofDeclassification(review: Review, finding: Declassification): Draft {
  const { id, column, cause, sources } = finding;
  const from = joined(
    sources.slice(0, 5).map((source) => code(source)),
    ', ',
  );
  return {
    id,
    subject: column,
    rule: 'pii-declassified',
    level: levelFor(review, 'pii'),
    title: `No longer treated as PII: ${column}`,
    message: [code(column), ' ', DECLASSIFIED_BECAUSE[cause], from, '. ', declassifiedFix(finding)],
    place: placeOf(finding) ?? placeOf(columnFacts(review, column)),
  };
}

function ofBreak(review: Review, broken: BrokenTable): Draft {
  return {
    id: broken.id,
    rule: 'broken-table',
    level: levelFor(review, 'breaking'),
    title: `Breaks ${broken.table}`,
    message: [code(broken.table), ' can no longer be built: ', broken.reason],
    place: placeOf(broken),
    cause: broken.causedAt,
    subject: broken.table,
  };
}

function drafts(review: Review): Draft[] {
  return [
    ...arrivals(review).flatMap((arrival) => ofFlow(review, arrival)),
    ...declassifications(review).flatMap(({ finding }) =>
      finding.status === 'leak' ? ofDeclassification(review, finding) : [],
    ),
    ...review.impact.broken.map((broken) => ofBreak(review, broken)),
    ...newIssues(review).map((issue) => ({
      id: issue.id,
      rule: issue.code,
      level:
        issue.severity === 'info'
          ? ('notice' as const)
          : levelFor(review, issue.code === UNSCANNED ? 'pii' : issue.severity),
      title: issue.code,
      message: issue.message,
      place: placeOf(issue),
    })),
    ...review.changes.flatMap(({ column, type, ...place }): Draft[] => {
      if (!type?.narrowed) return [];
      const message = [code(column), ` goes from ${type.before} to ${type.after}: values may no longer fit.`];
      const title = `Type narrowed: ${column}`;
      return [
        {
          id: `type-narrowed:${column}`,
          subject: column,
          rule: 'type-narrowed',
          level: 'warning',
          title,
          message,
          place: placeOf(place),
        },
      ];
    }),
  ];
}

/** One for each finding that has a line, most severe first. */
export function reviewFindings(review: Review): Annotation[] {
  const safe = (text: string, length: number): string => clip(visible(text), length);
  return drafts(review)
    .flatMap(({ place, title, message, ...rest }) =>
      place ? [{ ...rest, ...place, title: safe(title, 200), message: safe(plainText(message), 2000) }] : [],
    )
    .sort((a, b) => LEVELS.indexOf(a.level) - LEVELS.indexOf(b.level));
}

/** The findings, each also at its cause: GitHub shows a file that was not touched far below the diff. */
export function reviewAnnotations(review: Review): Annotation[] {
  return reviewFindings(review).flatMap(({ cause, ...finding }) => {
    if (!cause) return [finding];
    const where = visible(`${finding.file}:${finding.line}`);
    return [{ ...finding, ...cause, id: `${finding.id}:cause`, message: `In ${where}: ${finding.message}` }, finding];
  });
}
