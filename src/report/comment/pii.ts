import type { Declassification, Flow, Review } from '../../review/model.js';
import { DECLASSIFIED_BECAUSE, declassifiedFix, flowFix, flowRemarks } from '../advice.js';
import { type Block, code, type Inline, joined, type ListItem, type Tone } from '../blocks.js';
import { type Arrival, arrivals, declassifications, sourceOf } from '../facts.js';
import { groupBy, unique } from '../../graph/collections.js';
import { capitalised, count } from '../words.js';
import { at, flowPath, pathOf } from './phrases.js';
import { folded, headed, type Room } from './room.js';

function label({ status, cause }: Flow): Inline {
  const tone: Tone = status === 'leak' ? 'bad' : status === 'suspected' ? 'warn' : 'good';
  return { strong: cause === 'approval' ? 'Approved' : capitalised(status), tone };
}

function flowItem(review: Review, room: Room, { flow, others }: Arrival, withFix: boolean): ListItem {
  const remarks = flowRemarks(flow);
  const fix = withFix ? flowFix(review, flow) : undefined;
  const notes: Inline[] = [
    others.length > 0 ? ['Also from ', room.names(unique(others.map(sourceOf)), undefined, 4)] : undefined,
    flow.openedAt && ['Opened by the change at ', { place: flow.openedAt }],
    fix && (flow.status === 'leak' ? ['Fix: ', fix] : fix),
  ];
  return {
    text: [
      label(flow),
      ' ',
      flowPath(flow),
      remarks.length > 0 ? [' (', joined(remarks, '; '), ')'] : undefined,
      at(flow),
    ],
    notes: notes.filter((note) => note !== undefined),
  };
}

export function flowSection(review: Review, room: Room): Block[] {
  const all = arrivals(review);
  const leaks = all.filter(({ flow }) => flow.status === 'leak' || flow.cause === 'approval');
  const suspected = all.filter(({ flow }) => flow.status === 'suspected');
  // The advice on a suspected flow is about its source, so it is given once for each.
  const repeats = new Set([...groupBy(suspected, ({ flow }) => flow.source).values()].flatMap((same) => same.slice(1)));
  const item = (arrival: Arrival): ListItem => flowItem(review, room, arrival, !repeats.has(arrival));
  const urgent = new Set([...leaks, ...suspected]);
  const accepted = all.filter((arrival) => !urgent.has(arrival));
  const acceptedList = room.list(accepted, 'accepted PII flow', item);
  return headed('New PII flows', [
    ...room.findings([...urgent], 'PII flow', item),
    ...(urgent.size === 0 && accepted.length <= 3
      ? acceptedList
      : folded(`${count(accepted.length, 'flow')} declared, allowed or waived`, acceptedList)),
  ]);
}

function declassifiedItem(room: Room, finding: Declassification, followers: readonly string[]): ListItem {
  const { column, status, cause, sources } = finding;
  const title: Inline =
    status === 'leak' ? { strong: 'Needs approval', tone: 'bad' } : { strong: capitalised(status), tone: 'good' };
  const from = sources.length > 0 ? room.names(sources, undefined, 4) : 'its source';
  return {
    text: [title, ' ', code(column), ' ', DECLASSIFIED_BECAUSE[cause], from, at(finding)],
    notes: [
      ...(followers.length > 0 ? [['Downstream, it also unmarks ', room.names(followers, undefined, 4)]] : []),
      ...(status === 'leak' ? [['Fix: ', declassifiedFix(finding)]] : []),
    ],
  };
}

export function declassifiedSection(review: Review, room: Room): Block[] {
  return headed(
    'No longer treated as PII',
    room.findings(declassifications(review), 'declassified column', ({ finding, followers }) =>
      declassifiedItem(room, finding, followers),
    ),
  );
}

/** Good news, which nobody needs to act on. */
export function piiNews({ pii }: Review, room: Room): Block[] {
  return [
    ...folded(
      `${count(pii.ended.length, 'PII flow')} ended`,
      room.list(pii.ended, 'ended PII flow', ({ source, column }) => ({ text: pathOf([source, column]) })),
    ),
    ...folded(
      `${count(pii.classified.length, 'column')} newly marked as PII`,
      room.list(pii.classified, 'newly marked column', (column) => ({ text: code(column) })),
    ),
  ];
}
