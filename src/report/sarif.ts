import type { Place } from '../graph/model.js';
import type { Review } from '../review/model.js';
import { reviewFindings } from './annotations.js';
import { unique } from '../graph/collections.js';
import { capitalised } from './words.js';

/** Code scanning refuses a run with more. */
const MOST_RESULTS = 25_000;

const RULES = new Map([
  ['pii-leak', 'PII reaches a column that is not declared, allowed or waived'],
  ['pii-suspected', 'A column whose name looks personal reaches a new column'],
  ['pii-declassified', 'A column stops being treated as PII, though it is still fed PII'],
  ['broken-table', 'A statement that ran before this change can no longer run'],
  ['type-narrowed', 'A declared type holds less than it did'],
]);

function location({ file, line }: Place): object {
  const uri = file
    .replace(/\p{Cs}/gu, '\ufffd')
    .split('/')
    .map(encodeURIComponent)
    .join('/');
  return { physicalLocation: { artifactLocation: { uri, uriBaseId: '%SRCROOT%' }, region: { startLine: line } } };
}

function rule(id: string): object {
  const text = RULES.get(id) ?? capitalised(id.replaceAll('-', ' '));
  const tags = id.startsWith('pii-') ? ['security', 'privacy'] : ['correctness'];
  return { id, shortDescription: { text }, fullDescription: { text }, help: { text }, properties: { tags } };
}

/** The findings as a SARIF 2.1.0 log, for code scanning. */
export function reviewSarif(review: Review): object {
  const findings = reviewFindings(review).slice(0, MOST_RESULTS);
  const rules = unique(findings.map((finding) => finding.rule));
  const results = findings.map((finding) => ({
    ruleId: finding.rule,
    ruleIndex: rules.indexOf(finding.rule),
    level: finding.level === 'notice' ? 'note' : finding.level,
    // In a SARIF message, square brackets make links.
    message: { text: finding.message.replace(/[[\]\\]/g, '\\$&') },
    locations: [location(finding)],
    ...(finding.cause && { relatedLocations: [{ ...location(finding.cause), message: { text: 'The cause' } }] }),
    partialFingerprints: { 'lineageGuard/v1': finding.id },
  }));
  return {
    $schema: 'https://json.schemastore.org/sarif-2.1.0.json',
    version: '2.1.0',
    runs: [{ tool: { driver: { name: 'lineage-guard', rules: rules.map(rule) } }, results }],
  };
}
