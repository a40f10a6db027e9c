import type { Review } from '../../review/model.js';
import { UNSCANNED } from '../../review/verdict.js';
import { type Block, code, type Inline, joined } from '../blocks.js';
import { drawReview } from '../diagram/review.js';
import { isQuiet } from '../facts.js';
import { foundNoSql, verdictLine } from '../verdict.js';
import { count } from '../words.js';
import { changeSection, schemaSection } from './changes.js';
import { dbtSection } from './dbt-command.js';
import { brokenSection, columnSection, exposureSection, rowSection } from './impact.js';
import { issueSection, unreadSection } from './issues.js';
import { declassifiedSection, flowSection, piiNews } from './pii.js';
import { folded, type Limits, Room } from './room.js';

export interface Occasion {
  /** An earlier run on this pull request failed. */
  readonly mended?: boolean;
  /** The reader is on a pull request, where diagrams are drawn and a failure can be approved. */
  readonly onGitHub?: boolean;
  /** Where the whole review is to be found. */
  readonly whole: Inline;
  /** Whether to say so even when nothing was left out. */
  readonly alwaysPoint?: boolean;
}

const paragraph = (...text: Inline[]): Block[] => [{ kind: 'paragraph', text }];

function standing(review: Review, { mended }: Occasion): Block[] {
  if (review.approvedBy.length > 0) {
    const names = review.approvedBy.map(({ login, url }) => (url ? { label: code(login), url } : code(login)));
    return paragraph('Approved by ', joined(names, ', '), ' for this commit. A new push needs a new approval.');
  }
  if (mended && review.verdict === 'pass') return paragraph('What failed earlier is mended.');
  const reachesNothing = Object.values(review.impact).every((list) => list.length === 0);
  if (review.verdict === 'pass' && reachesNothing && review.columns.changed.length > 0) {
    return paragraph('No other column in this project is affected.');
  }
  if (foundNoSql(review) && isQuiet(review)) {
    const keys = [code('include'), ' and ', code('exclude')];
    return paragraph(
      'Neither side has SQL or dbt models, so nothing was checked. Look at the paths given, and at ',
      keys,
      ' in the config.',
    );
  }
  return [];
}

function howToApprove(review: Review, room: Room): Block[] {
  const who = review.approvers.length > 0 ? ['one of ', room.names(review.approvers)] : 'anyone with write access';
  return paragraph(
    'To merge it as it is, ',
    who,
    ' (not the author) can submit an approving review that says ',
    code('/lineage approve'),
    '.',
  );
}

function diagramSection(review: Review, room: Room): Block[] {
  const diagram = drawReview(review, room.limits.boxes || undefined);
  if (!diagram) return [];
  if (room.limits.boxes === 0) {
    room.cuts.push('the diagram');
    return [];
  }
  return folded(diagram.title, [{ kind: 'snippet', language: 'mermaid', text: diagram.text }], diagram.small);
}

function footer({ scope, issues }: Review, room: Room, { whole, alwaysPoint }: Occasion): Block[] {
  const read = `${count(scope.files, 'file')} read as ${scope.dialect}${scope.dialectDetected ? ' (detected)' : ''}`;
  const commits = scope.base && scope.head ? [shortRef(scope.base), ' → ', shortRef(scope.head)] : undefined;
  const cut = room.cuts.length > 0;
  const facts: Inline[] = [
    'lineage-guard',
    commits,
    scope.unchanged || scope.files === 0 ? undefined : read,
    issues.fixed.length > 0 ? `${count(issues.fixed.length, 'issue')} fixed` : undefined,
    !cut && (room.shortened || alwaysPoint) ? whole : undefined,
  ];
  return [
    ...(cut ? paragraph(`Left out for length: ${room.cuts.join(', ')}. `, whole, '.') : []),
    {
      kind: 'footnote',
      text: joined(
        facts.filter((fact) => fact !== undefined),
        ' · ',
      ),
    },
  ];
}

function shortRef(ref: string): Inline {
  return code(/^[\da-f]{40,64}$/.test(ref) ? ref.slice(0, 7) : ref);
}

/** The whole report, most urgent first. Each section is there only when it has something to say. */
export function reviewBlocks(review: Review, limits: Limits, occasion: Occasion): Block[] {
  const room = new Room(limits);
  const issues = [...issueSection(review, room), ...unreadSection(review, room)];
  const issuesFail =
    review.failedOn.includes('error') ||
    review.failedOn.includes('warning') ||
    review.issues.new.some(({ code }) => code === UNSCANNED);

  return [
    { kind: 'verdict', ...verdictLine(review) },
    ...standing(review, occasion),
    ...flowSection(review, room),
    ...declassifiedSection(review, room),
    ...brokenSection(review, room),
    ...(issuesFail ? issues : []),
    ...(occasion.onGitHub && review.verdict === 'fail' ? howToApprove(review, room) : []),
    ...columnSection(review, room),
    ...rowSection(review, room),
    ...exposureSection(review, room),
    ...dbtSection(review, room),
    ...(occasion.onGitHub ? diagramSection(review, room) : []),
    ...changeSection(review, room),
    ...schemaSection(review, room),
    ...piiNews(review, room),
    ...(issuesFail ? [] : issues),
    ...footer(review, room, occasion),
  ];
}
