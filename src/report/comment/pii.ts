import type { Declassification, Flow, Review } from '../../review/model.js';
import { DECLASSIFIED_BECAUSE, DECLASSIFIED_FIX, flowFix, flowRemarks } from '../advice.js';
import { type Block, code, type Inline, joined, type ListItem, type Tone } from '../blocks.js';
import { type Arrival, arrivals, sourceOf } from '../facts.js';
import { unique } from '../../graph/collections.js';
import { capitalised, count } from '../words.js';
import { at, pathOf } from './phrases.js';
import { folded, headed, type Room } from './room.js';

function label({ status, cause }: Flow): Inline {
  const tone: Tone = status === 'leak' ? 'bad' : status === 'suspected' ? 'warn' : 'good';
  return { strong: cause === 'approval' ? 'Approved' : capitalised(status), tone };
}

function flowItem(review: Review, room: Room, { flow, others }: Arrival): ListItem {
  const remarks = flowRemarks(flow);
  const fix = flowFix(review, flow);
  const notes: Inline[] = [
    others.length > 0 ? ['Also from ', room.names(unique(others.map(sourceOf)), undefined, 4)] : undefined,
    flow.openedAt && ['Opened by the change at ', { place: flow.openedAt }],
    fix && (flow.status === 'leak' ? ['Fix: ', fix] : fix),
  ];
  const path = pathOf([sourceOf(flow), ...(flow.path.length > 1 ? flow.path.slice(1) : [flow.column])]);
  return {
    text: [label(flow), ' ', path, remarks.length > 0 ? [' (', joined(remarks, '; '), ')'] : undefined, at(flow)],
    notes: notes.filter((note) => note !== undefined),
  };
}

export function flowSection(review: Review, room: Room): Block[] {
  const all = arrivals(review);
  const item = (arrival: Arrival): ListItem => flowItem(review, room, arrival);
  const leaks = all.filter(({ flow }) => flow.status === 'leak' || flow.cause === 'approval');
  const suspected = all.filter(({ flow }) => flow.status === 'suspected');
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

function declassifiedItem(room: Room, finding: Declassification): ListItem {
  const { column, status, cause, sources } = finding;
  const title: Inline =
    status === 'leak' ? { strong: 'Needs approval', tone: 'bad' } : { strong: capitalised(status), tone: 'good' };
  const from = sources.length > 0 ? room.names(sources, undefined, 4) : 'its source';
  return {
    text: [title, ' ', code(column), ' ', DECLASSIFIED_BECAUSE[cause], from, at(finding)],
    notes: status === 'leak' ? [['Fix: ', DECLASSIFIED_FIX[cause]]] : [],
  };
}

export function declassifiedSection(review: Review, room: Room): Block[] {
  const failingFirst = review.pii.declassified.toSorted(
    (a, b) => Number(b.status === 'leak') - Number(a.status === 'leak'),
  );
  return headed(
    'No longer treated as PII',
    room.findings(failingFirst, 'declassified column', (finding) => declassifiedItem(room, finding)),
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
