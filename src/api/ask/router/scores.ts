import type { ToolName } from '../model.js';
import { directionScores } from './direction.js';
import { isKnown, isWhole, type Mention } from './mentions.js';
import type { Reading } from './reading.js';

/** A weight, and whether the question shows the sign that earns it. */
type Sign = readonly [weight: number, shown: boolean];

export function kindOf(mention: Mention, reading: Reading): 'table' | 'column' {
  const { tables, columns, places } = mention;
  const tier = isWhole(mention) ? 'whole' : 'part';
  if (tables[tier].length === 0 || columns[tier].length === 0) return tables[tier].length > 0 ? 'table' : 'column';
  const beside = [reading.words[(places.at(-1) ?? 0) + 1], reading.words[(places[0] ?? 0) - 1]];
  if (beside.some((word = '') => /^(column|field|col)$/.test(word))) return 'column';
  if (beside.some((word = '') => /^(table|model|view|mart)$/.test(word))) return 'table';
  return (columns.literal && !tables.literal) || (tier === 'part' && columns.part.length < tables.part.length)
    ? 'column'
    : 'table';
}

/** The two ends of a path, if the question has two names. */
export function endsOf({ mentions }: Reading): readonly Mention[] {
  const ends = mentions.filter(({ weight }) => weight > 1).slice(0, 2);
  return ends.length === 2 ? ends : [];
}

/** How well each tool fits a question. Of equals, the first counts. */
export function scoreTools(reading: Reading): [ToolName, number][] {
  const has = reading.has.bind(reading);
  const says = reading.says.bind(reading);
  const [subject] = reading.mentions;
  const named = subject !== undefined;
  const sure = named && (isWhole(subject) || subject.weight > 3);
  const table = named && kindOf(subject, reading) === 'table';
  const column = named && !table;
  const wholeTable = table && (isWhole(subject) || subject.tables.part.length === 1);
  const qualified = named && isKnown(subject) && /\.| in /.test(subject.text);
  const { backward, forward } = directionScores(reading);
  const flow = Math.max(backward, forward);
  const ends = endsOf(reading);
  const pair = ends.length > 0;
  const isJoined = pair && ends.every((end) => end.columns.whole.length > 0 && kindOf(end, reading) === 'column');
  const bare =
    named &&
    reading.words.every((word) => /^(@|\?|the|what|is|in|show|me|tell|about|on|info|details|table|column)$/.test(word));
  const tables = says(/\b(tables|models|views|datasets|relations|entities|assets|objects|tbls)\b/);
  const ownWork = says(
    /\b(my|our|these|current|local|pending|latest|recent) (\w+ )?(changes?|edits?|work|modifications?|refactor|updates?)\b|\b(did|have|am) (i|we) (just |\w+ly )?(br|chang|leak|introduc|touch|mess|expos|add|screw|miss)|\bi (just |have )?(changed|edited|did|touched|modified|broke|done)\b|\bwhat (has |have )?changed\b/,
  );
  const asksSql = says(
    /\b(write|generate|draft|compose|craft|create|make|give|gimme|build|need|want|produce|construct|whip|get|show)\b( (me|us|up|out|a|an|the|some|quick|simple|new|\w+ql|postgres|bigquery|snowflake))* (sql|query|select|statement)\b/,
  );
  const existingSql =
    says(
      /\b(the|this|that) (sql|query|code|script|statement|logic) (behind|of|in|(for|that \w+s) (the )?@( table| model)?$)|@ (sql|query|script|code)\b/,
    ) && wholeTable;

  const signs: Record<ToolName, readonly Sign[]> = {
    review_changes: [
      [4, has('git')],
      [5, ownWork],
      [3, ownWork && has('pii', 'breaks')],
      [3, says(/\b(my|this|our|current) (branch|pr|pull request|diff|commit|patch|mr)\b/)],
      [3, has('review') && (!named || says(/\breview\b/))],
      [1.5, has('review', 'git') && has('change', 'compare', 'safe', 'breaks', 'pii')],
      [3, has('compare') && reading.ref !== undefined && !pair],
      [4, !sure && /\b(to|can (i|we)|before (i|we)) (ship|submit|land)\b/i.test(reading.question)],
      [-4, sure && !ownWork],
      [-2.5, qualified && has('remove')],
    ],
    what_breaks: [
      [5.5, named && has('remove')],
      [6.5, named && has('breaks') && !says(/\bbreak (it |this |@ )?down\b/)],
      [2.5, named && has('remove') && (has('safe', 'impact') || flow > 0 || says(/\b(if|can|could|happens?)\b/))],
      [
        6.5,
        says(
          /\bif (the )?@ (\w+ )?(went|goes|(is|was|were|did) not (there|exist|around))( what.*)?$|\bstill need (the )?@/,
        ),
      ],
      [6, says(/\b(can|could) (the )?(@|it) go$|\b(if|suppose|say) \w+ (did not have|had no|stop\w* \w+ing) (the )?@/)],
      [6, says(/\b(take|took|taking|rip|pull|cut|leave|phase|throw)\w* (the )?@ (column |field )?(out|away)\b/)],
      [2.5, !named && has('remove')],
      [-4, says(/^(a |the )?(sql|query|select)\b/) || asksSql],
      [-3, reading.measures > 0 && !says(/\b(if|can|safe)\b/)],
    ],
    generate_sql: [
      [9, asksSql && !existingSql && reading.sql === undefined],
      [
        6,
        says(
          /^(a |the )?(sql|query|select)\b|\b(sql|query) (to|for|that|which|showing|listing|returning)\b|\b(in|as|into|using|with) sql\b|\bhow (do|would|can|could|should) (i|we|you) (query|select|pull)\b|\bsql( please| pls)?$/,
        ) &&
          !existingSql &&
          !has('explain'),
      ],
      [Math.min(5.5, 2.2 * reading.measures), (named || reading.measures > 1) && !has('column') && !tables],
      [
        2,
        reading.measures > 0 &&
          named &&
          says(/\b(by|per|each) (the )?(@|day|month|week|year)|^how (many|much) @/) &&
          !has('column'),
      ],
      [2.5, says(/^(\w+ )?(\w+ )?@ (by|per) (@|day)$/)],
      [4, says(/^sql\b|\bwhat is the (sql|query)$/) && !existingSql],
      [
        12.5,
        says(/\b(write|draft|compose)\b/) &&
          says(/^(?!.*\b(what|which|who|where)\b.*\bwrite\b)/) &&
          !has('explain', 'git', 'owner', 'pii'),
      ],
      [
        4,
        says(/\b(build|make|create|give|need|want)( me)? an? (report|list|table|view) (of|with|showing|that)\b.*@.*@/),
      ],
      [-4, says(/^how (do|did) we\b/) || (pair && flow >= 3 && says(/^(does|is|do)\b/))],
    ],
    explain_query: [
      [12, reading.sql !== undefined],
      [5, has('explain') && !column],
      [4, existingSql],
      [2, (has('explain') || says(/\bdescribe\b/)) && has('sql')],
      [3, !column && says(/\bwhat\b.*(@|query|sql|model) does$/)],
      [6, !column && says(/\bwhat\b.*\b(does|is)\b.*(@|query|sql).* (do|doing|for)$|\bhow does (the )?@ (\w+ )?work$/)],
      [-4, has('explain') && has('column', 'schema') && !has('sql')],
    ],
    find_pii_columns: [
      [7.5, has('pii')],
      [-3, qualified && column && flow >= 3 && !says(/^(is|does)\b/)],
      [-1, says(/\bidentify\b/) && has('column', 'table', 'upstream', 'downstream') && !has('person')],
      [-5, says(/^identify\b/)],
    ],
    get_owners: [
      [8, has('owner') && !says(/\b(my|its|our|their) own\b|\bbelongs? (to|in) (the )?@|\btables? does @ belong/)],
      [2, has('person') && (named || reading.topic.length === 0)],
      [-6, !named && !has('owner') && reading.owner === undefined && reading.topic.length > 1],
      [-4, forward >= 3 && says(/\b(affected|impacted|hit|uses?|reads?)\b/) && !has('owner')],
      [5.5, has('person') && has('contact') && !says(/\b(someone|somebody) (can )?tell\b|\btell me\b/)],
      [4, says(/\b(which|what) (team|squad|person|group)s?\b/) && forward < 3],
      [
        2.5,
        says(/\bwho (is|are) (behind|on|the)\b|\bwho (wrote|made|built|created|handles|has|knows|approves|signs)\b/),
      ],
      [4.5, reading.owner !== undefined && !sure && (has('holds', 'person', 'column') || tables)],
      [3, has('contact') && says(/\b(contact|contacts) (for|person)|@ contact/)],
    ],
    get_lineage_path: [
      [7, pair && has('path')],
      [
        -5,
        ends.some(
          (end) =>
            !isWhole(end) && /^(tables|layer|data|columns)$/.test(reading.words[(end.places.at(-1) ?? 0) + 1] ?? ''),
        ),
      ],
      [4.5, isJoined && (has('holds') || says(/@ (from|in) (the )?@/)) && !has('column') && reading.measures === 0],
      [flow + 1.5, pair && flow >= 3 && ends.every(isWhole) && reading.measures < 2],
      [flow + 1, pair && flow >= 3 && !ends.every(isWhole) && says(/^(how|does|is|do)\b/)],
      [5, pair && says(/@( \w+){0,4} (to|into|towards?) (the )?@/) && reading.measures === 0],
      [
        4,
        pair &&
          says(
            /^how\b.*@.*\b(gets?|got|make|makes|find|finds)\b.*@|@ (\w+ )?(part of|anything to do with|included in) (the )?@/,
          ),
      ],
    ],
    get_execution_order: [
      [3, has('order') && reading.measures === 0],
      [3.5, !column && has('run') && says(/^when (do|does|is|are|should)\b/)],
      [-5, has('column') || says(/\bwho\b/)],
      [7.1, tables && has('sequence') && says(/\b(before|first)\b/) && !column],
      [
        4,
        has('order') &&
          (has('run', 'dependencies', 'sql') ||
            tables ||
            says(/\b(what|which|right|correct|topo\w*) (order|sort|sequence)\b/)),
      ],
      [
        5.5,
        has('run') &&
          has('sequence') &&
          !has('remove') &&
          reading.measures === 0 &&
          (!column || !sure) &&
          !says(/\bstart\w* with\b/),
      ],
      [4, !named && has('sequence') && says(/\b(what|which)\b.*\b(first|last|parallel)\b/)],
      [2.5, !named && has('run') && has('project', 'list') && says(/\b(how|steps|stages)\b/)],
    ],
    trace_forward: [[forward, named]],
    trace_backward: [
      [backward, named],
      [3, column && (has('explain') || bare) && forward === 0],
    ],
    get_table_schema: [
      [3, wholeTable && has('column') && flow < 4],
      [
        -5,
        says(
          /\b(columns?|fields?|cols) (\w+ )?(named|called|like|matching|mention\w*|contain\w*|with|about|related to) (the word )?@/,
        ),
      ],
      [4.5, table && has('schema') && !tables],
      [
        2.5,
        table &&
          !tables &&
          (says(/\bwhat (is |do we have |do i get )?(in|inside)\b|\blooks? like\b|\bhow wide\b/) ||
            (has('holds') && wholeTable)),
      ],
      [2.2, table && has('column') && !wholeTable && says(/\b(in|of|for|on) (the )?@|@ (table|model|have)/)],
      [2.1, wholeTable && (bare || has('list')) && !tables],
      [1.5, wholeTable && has('column') && !has('gives', 'takes', 'upstream', 'downstream')],
      [
        1.5,
        wholeTable &&
          says(/\b(columns|cols|fields|attributes) (\w+ ){0,2}(in|of|on|for) (the )?@|@ (columns|cols|fields)$/) &&
          !has('gives', 'takes'),
      ],
      [
        3.2,
        wholeTable &&
          says(
            /\b(columns|fields|cols) (make up|comes? out of|does (the )?@ (produce|output|return))|\bcan i (select|query|get) from\b/,
          ),
      ],
      [3, named && !isKnown(subject) && (has('schema') || says(/\b(columns|fields) (does|in|of)\b/))],
      [3.5, wholeTable && says(/\bdefinition\b|\bcolumn wise\b/) && !has('sql')],
      [3, column && has('schema') && says(/\b(data)?type\b/)],
    ],
    search_columns: [
      [2, has('search') && reading.topic.length > 0 && !(tables && !column)],
      [1.5, has('column') && reading.topic.length > 0],
      [2.5, has('column') && says(/\b(named|called|with|like|matching) \w+$/)],
      [
        3,
        has('naming') &&
          (has('column', 'search') || (column && tables)) &&
          !says(/\blooks? like\b|\b(column|field) names\b/) &&
          reading.topic.length > 0,
      ],
      [6, has('tag')],
      [4, says(/^do (we|you) (track|record|capture|collect|log)\b/)],
      [
        2,
        has('column') &&
          has('holds') &&
          says(/\b(columns?|fields?|cols) (\w+ ){1,2}@/) &&
          !says(/\b(does|in|of|on) (the )?@/),
      ],
      [4, reading.tokens.some(({ text }) => /[*%]/.test(text)) && !tables],
      [
        3.5,
        column &&
          flow < 2.5 &&
          (has('holds') ||
            says(
              /\bwhere is (the )?@( column| field)?$|\bwhere (can|do|would) i (find|get|see)\b|\btables? with\b|\btable is (the )?@/,
            )),
      ],
      [1, has('column') && flow === 0 && !wholeTable && reading.topic.length > 0],
      [2.5, has('column') && !named && has('list')],
      [
        2,
        table &&
          !qualified &&
          says(/\b(search|grep|find|any|anything)\b( \w+){0,2} @( columns?| fields?)?$/) &&
          !says(/\b(in|of) @/) &&
          !tables,
      ],
      [-2, qualified && flow >= 3],
    ],
    list_tables: [
      [3, tables && !has('column') && !(column && sure) && flow < 3],
      [2, tables && !named && !has('column', 'order', 'sequence')],
      [1.5, tables && has('list', 'naming') && !column && flow < 3],
      [2.5, !named && has('table') && has('list')],
      [
        2.5,
        !named &&
          reading.topic.length === 0 &&
          !has('column', 'order', 'sequence') &&
          (has('list') || says(/\b(sources|outputs)\b/)) &&
          says(/^(what|which|list|show)\b/) &&
          !says(/\b(this|that|it)\b/),
      ],
      [2.5, !named && has('project') && (has('list', 'holds', 'table') || says(/\bwhat\b/))],
      [
        2.5,
        !named &&
          says(
            /\b(inventory|overview|catalog(ue)?|ls)\b|\bwhat (data )?(do|have|can) (we|i) (have|got|query)\b|\bwhat data\b|\b(list|show)( me)? (everything|all|sources)$/,
          ),
      ],
      [
        2.6,
        table &&
          !wholeTable &&
          !has('column') &&
          (has('list', 'holds') || says(/\b(what is in|what @|which @|layer)\b/)),
      ],
    ],
  };
  const scores = Object.entries(signs).map(([tool, list]): [ToolName, number] => [
    tool as ToolName,
    list.reduce((sum, [weight, shown]) => sum + (shown ? weight : 0), 0),
  ]);
  return scores.sort((a, b) => b[1] - a[1]);
}
