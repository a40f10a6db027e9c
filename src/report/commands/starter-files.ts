import type { LineageDocument } from '../../graph/document-model.js';
import { visible } from '../safe-text.js';
import { suspectedSources } from './pii-audit.js';

const REPOSITORY = 'lineage-guard/lineage-guard';

export const STARTER_WORKFLOW = `name: Lineage
on:
  pull_request:
  pull_request_review: # so that "/lineage approve" turns the check green
    types: [submitted, edited, dismissed]
  merge_group:
permissions:
  contents: read
  pull-requests: write
  actions: write # only to re-run the failed check after an approval
jobs:
  lineage-guard:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v5
      - uses: ${REPOSITORY}@v1
`;

/** The suspected sources that a config can name. A `*` in an id would make it a pattern. */
export function columnsToMark(document: LineageDocument): string[] {
  const lasting = new Set(document.tables.filter(({ role }) => role !== 'temporary').map(({ id }) => id));
  return suspectedSources(document)
    .filter(({ id, table }) => lasting.has(table) && !id.includes('*'))
    .map(({ id }) => id);
}

/** A first config. `generic` is not written down, since a named dialect would stop detection for good. */
export function starterConfig(dialect: string, columns: readonly string[]): string {
  const marked =
    columns.length > 0
      ? ['  # These have personal names. Delete those that hold no PII, and add any that are missing.', '  columns:']
      : [
          '  # List the columns that hold PII, or mark them in SQL with the comment [pii: true].',
          '  # columns: [raw.users.email, "*.ssn"]',
        ];
  return [
    `# yaml-language-server: $schema=https://raw.githubusercontent.com/${REPOSITORY}/v1/schemas/config.schema.json`,
    dialect === 'generic' ? '# dialect: postgres' : `dialect: ${dialect}`,
    '# exclude: ["scratch/**"]',
    'pii:',
    ...marked,
    ...columns.map((id) => `    - ${yamlText(id)}`),
    '  # PII may flow into these freely:',
    '  # allow: ["staging.*"]',
    '  # and never into these:',
    '  # deny: ["public.*"]',
    '',
  ].join('\n');
}

function yamlText(id: string): string {
  return /^[a-z_]\w*(\.[\w-]+)+$/i.test(id) ? id : visible(JSON.stringify(id));
}
