import { groupBy } from '../../graph/collections.js';
import type { Severity } from '../../lineage/model.js';
import type { Review, ReviewIssue } from '../../review/model.js';
import type { Block, Inline, ListItem, Tone } from '../blocks.js';
import { isUnread, newIssues } from '../facts.js';
import { count } from '../words.js';
import { at } from './phrases.js';
import { folded, headed, type Room } from './room.js';

const LABELS: Record<Severity, { strong: string; tone: Tone }> = {
  error: { strong: 'Error', tone: 'bad' },
  warning: { strong: 'Warning', tone: 'warn' },
  info: { strong: 'Note', tone: 'plain' },
};

const stated = (issue: ReviewIssue): Inline => [issue.message.replace(/\.$/, ''), at(issue)];

function issueItem(issue: ReviewIssue): ListItem {
  return { text: [LABELS[issue.severity], ' ', stated(issue)] };
}

export function issueSection(review: Review, room: Room): Block[] {
  const bySeverity = groupBy(
    newIssues(review).filter((issue) => !isUnread(issue)),
    ({ severity }) => severity,
  );
  const serious = [...(bySeverity.get('error') ?? []), ...(bySeverity.get('warning') ?? [])];
  const notes = bySeverity.get('info') ?? [];
  return [
    ...headed('New issues', room.findings(serious, 'issue', issueItem)),
    ...folded(
      count(notes.length, 'note'),
      room.list(notes, 'note', (issue) => ({ text: stated(issue) })),
    ),
  ];
}

/** What was only approximated loses no flow, so by itself it stays folded. */
export function unreadSection({ issues }: Review, room: Room): Block[] {
  const isMild = ({ severity }: ReviewIssue): boolean => severity === 'info';
  const unread = issues.new.filter(isUnread).sort((a, b) => Number(isMild(a)) - Number(isMild(b)));
  const list = room.findings(unread, 'unread part', (issue) => ({ text: stated(issue) }));
  return unread.every(isMild)
    ? folded(`${count(unread.length, 'part')} not read in full`, list)
    : headed('Could not be read in full', list);
}
