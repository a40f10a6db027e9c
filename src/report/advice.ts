import type { Declassification, Flow, Review } from '../review/model.js';
import { code, type Inline } from './blocks.js';
import { columnFacts } from './facts.js';

/** A YAML scalar that is read back as this very text. */
function scalar(text: string): string {
  const bare = /^[a-z_][\w.]*$/i.test(text) && !/^(true|false|null|yes|no|on|off|y|n)$/i.test(text);
  return bare ? text : JSON.stringify(text);
}

function configMark(id: string): Inline {
  return ['add ', code(`pii: { columns: [${scalar(id)}] }`), ' to ', code('lineage-guard.yml')];
}

function declaration(review: Review, flow: Flow): Inline {
  const { table, name } = columnFacts(review, flow.column);
  switch (flow.markWith ?? 'comment') {
    case 'comment':
      return ['put ', code('/* [pii: true] */'), ' after it'];
    case 'dbt-yaml':
      return ['add ', code(`- { name: ${scalar(name)}, tags: [pii] }`), ' to the YAML columns of ', code(table)];
    case 'config':
      return configMark(flow.column);
  }
}

/** The one line that mends a flow, or accepts it. */
export function flowFix(review: Review, flow: Flow): Inline {
  if (flow.status === 'suspected') return ['If it is personal, ', configMark(flow.source)];
  if (flow.status !== 'leak') return undefined;
  if (flow.cause === 'denied') {
    const waiver = `- { column: ${scalar(flow.column)}, reason: "why", expires: YYYY-MM-DD }`;
    return ['Drop or mask it, or first merge ', code(waiver), ' under ', code('pii.waivers'), '.'];
  }
  if (flow.cause === 'unread') return 'Rewrite it so that it can be read, or keep PII out of it.';
  if (columnFacts(review, flow.column).name === '*') {
    return ['Select columns by name in place of ', code('*'), ', and leave this one out or mark it.'];
  }
  return ['Drop or mask it. If it is meant, ', declaration(review, flow)];
}

/** What the status alone does not say of a flow. */
export function flowRemarks(flow: Flow): Inline[] {
  const detail = flow.detail === undefined ? undefined : code(flow.detail);
  const remarks: Inline[] = [
    flow.previousForm ? `now ${flow.form}, was ${flow.previousForm}` : flow.form === 'raw' ? undefined : flow.form,
    flow.uncertain ? 'uncertain: several tables could hold it' : undefined,
    flow.cause === 'denied' ? ['denied by ', detail ?? code('pii.deny')] : undefined,
    flow.cause === 'unread' ? 'could not be read, so the worst is assumed' : undefined,
    flow.cause === 'waiver' ? ['waiver: ', flow.detail] : undefined,
    flow.cause === 'expired-waiver' ? ['its waiver expired on ', flow.detail] : undefined,
    flow.path.length === 1 ? 'marked as PII inside its statement' : undefined,
    flow.status === 'allowed' && detail ? ['allowed by ', detail] : undefined,
  ];
  return remarks.filter((remark) => remark !== undefined);
}

const MARK = code('[pii: false]');

/** Each reads on into the names of the sources. */
export const DECLASSIFIED_BECAUSE: Record<Declassification['cause'], Inline> = {
  unmarked: 'is no longer PII, yet it holds the same data from ',
  'changed-behind-mark': ['changed behind its ', MARK, ', and reads '],
  'plain-copy': ['says ', MARK, ', but is a plain copy of '],
  computed: ['says ', MARK, ', and is computed from '],
};

export function declassifiedFix({ cause, column }: Declassification): Inline {
  const remark = ['change its mark to ', code('[pii: true]')];
  return {
    unmarked: ['Restore its PII mark, or ', configMark(column)],
    'changed-behind-mark': ['Undo the change, or ', remark],
    'plain-copy': ['Drop or mask it, or ', remark],
    computed: 'Drop it, or have the mark approved.',
  }[cause];
}
