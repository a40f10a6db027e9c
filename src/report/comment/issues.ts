import type { Severity } from '../../lineage/model.js';
import type { Review, ReviewIssue } from '../../review/model.js';
import type { Block, ListItem, Tone } from '../blocks.js';
import { isUnread } from '../facts.js';
import { count } from '../words.js';
import { at } from './phrases.js';
import { folded, headed, type Room } from './room.js';

const LABELS: Record<Severity, { strong: string; tone: Tone }> = {
  error: { strong: 'Error', tone: 'bad' },
  warning: { strong: 'Warning', tone: 'warn' },
  info: { strong: 'Note', tone: 'plain' },
};

function issueItem(issue: ReviewIssue): ListItem {
  return { text: [LABELS[issue.severity], ' ', issue.message, at(issue)] };
}

export function issueSection({ issues }: Review, room: Room): Block[] {
  const bySeverity = (wanted: Severity): ReviewIssue[] =>
    issues.new.filter((issue) => issue.severity === wanted && !isUnread(issue));
  const notes = bySeverity('info');
  return [
    ...headed('New issues', room.findings([...bySeverity('error'), ...bySeverity('warning')], 'issue', issueItem)),
    ...folded(count(notes.length, 'note'), room.list(notes, 'note', issueItem)),
  ];
}

export function unreadSection({ issues }: Review, room: Room): Block[] {
  return headed(
    'Could not be read in full',
    room.findings(issues.new.filter(isUnread), 'unread part', (issue) => ({ text: [issue.message, at(issue)] })),
  );
}
