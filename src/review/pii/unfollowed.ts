import { groupBy, reachable } from '../../graph/collections.js';
import type { Graph, GraphColumn, Issue } from '../../graph/model.js';
import { REST } from '../../lineage/model.js';
import type { Pairing } from '../diff/pairing.js';
import { compareIssues } from '../issues.js';
import { isLasting } from '../presence.js';
import { UNSCANNED } from '../verdict.js';

/** A script runs something of which nothing is known. */
const UNFOLLOWED = new Set(['dynamic-sql', 'unread-script']);

interface Route {
  readonly from: GraphColumn;
  readonly to: GraphColumn;
  readonly issue: Issue;
}

/**
 * What a pull request adds to scripts that could move PII unseen: code that cannot be followed, and
 * a way out of a table that is only named at run time, for a column that is PII in some other table.
 */
export function unfollowedChanges(pairing: Pairing, piiNames: ReadonlySet<string>): Issue[] {
  const { base, head } = pairing.graphs;
  const failure = ({ file, line }: Issue, subject: string, message: string): Issue => ({
    code: UNSCANNED,
    severity: 'error',
    message,
    subject,
    file,
    line,
  });
  const isUnfollowed = ({ code, file }: Issue): boolean => UNFOLLOWED.has(code) && !head.opaqueFiles.has(file);
  const code = (head.issues.some(isUnfollowed) ? compareIssues(pairing).fresh : [])
    .filter(isUnfollowed)
    .map((issue) =>
      failure(
        issue,
        issue.file,
        'What runs here is new and cannot be followed, so it may move PII anywhere. Spell it out, or have it approved.',
      ),
    );

  const before = groupBy(routesIn(base, piiNames), ({ to }) => to);
  const isOld = ({ from, to }: Route): boolean =>
    pairing.namesakes(to).some((old) => before.get(old)?.some((route) => route.from.name === from.name));
  const routes = routesIn(head, piiNames)
    .filter((route) => !isOld(route))
    .map(({ from, to, issue }) =>
      failure(
        issue,
        to.id,
        `${to.id} now gets ${from.name === REST ? 'every column' : from.name} of a table that is only known at run time, which may be PII. Set the table under variables in the config, or have it approved.`,
      ),
    );
  return [...code, ...routes];
}

function routesIn({ issues, statements }: Graph, piiNames: ReadonlySet<string>): Route[] {
  const unknown = issues.filter(({ code }) => code === 'dynamic-table');
  const byFile = groupBy(unknown.length > 0 ? statements : [], ({ file }) => file);
  return unknown.flatMap((issue) => {
    const tables = new Set((byFile.get(issue.file) ?? []).flatMap(({ reads }) => reads));
    // A helper that nothing calls copies whatever it is given, and is judged where it is called.
    const mayBePii = ({ name }: GraphColumn): boolean =>
      name === REST ? issue.severity !== 'info' : piiNames.has(name.toLowerCase());
    return [...tables]
      .filter(({ name }) => name.toLowerCase().endsWith(issue.subject ?? ''))
      .flatMap(({ columns }) => columns.filter(mayBePii))
      .flatMap((from) => destinationsOf(from).map((to) => ({ from, to, issue })));
  });
}

function destinationsOf(source: GraphColumn): GraphColumn[] {
  const next = (column: GraphColumn): GraphColumn[] =>
    column !== source && isLasting(column.table)
      ? []
      : column.outgoing.flatMap(({ to, form, cleared }) => (form === 'none' || cleared ? [] : to));
  return [...reachable([source], next)].filter(({ table }) => table !== source.table && isLasting(table));
}
