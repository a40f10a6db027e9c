import type { Review } from '../../review/model.js';
import { arrivals, columnFacts } from '../facts.js';
import { groupBy } from '../../graph/collections.js';
import { figure } from '../words.js';
import {
  type Arrow,
  type Box,
  fitsMermaid,
  type Flowchart,
  type Line,
  type Look,
  printFlowchart,
} from './flowchart.js';

/** A column, or a whole table that breaks or is gone. */
interface Stop {
  readonly table: string;
  readonly name?: string;
  readonly look: Look;
  readonly note?: string;
}

/** A path that is drawn whole or not at all. */
interface Route {
  readonly stops: readonly Stop[];
  readonly arrow: Arrow;
}

/** `rest` is breaks and impact; `inputs` is what changed and added columns read. */
type Routes = Record<'pii' | 'rest' | 'inputs', Route[]>;

interface Drawing extends Flowchart {
  /** No route was left out. */
  readonly whole: boolean;
}

export interface ReviewDiagram {
  readonly title: string;
  readonly text: string;
  /** Small enough to take in at a glance. */
  readonly small: boolean;
}

const GLANCE = 14;
/** Of the boxes, when there are breaks or impact to draw as well. */
const PII_SHARE = 0.6;

/** One stop for each column, with the most urgent thing that is true of it. */
function stopFinder(review: Review): (id: string) => Stop {
  const { columns, pii, impact } = review;
  const roles = new Map<string, Pick<Stop, 'look' | 'note'>>();
  const cast = (ids: readonly string[], look: Look, note: string): void =>
    ids.forEach((id) => roles.set(id, { look, note }));
  const flows = groupBy(pii.flows, ({ status }) => (status === 'suspected' ? status : 'known'));
  cast(
    impact.columns.map(({ column }) => column),
    'plain',
    'affected',
  );
  cast(columns.added, 'added', 'added');
  cast(flows.get('suspected')?.flatMap(({ path }) => path) ?? [], 'pii', 'suspected PII');
  cast(flows.get('known')?.flatMap(({ path }) => path) ?? [], 'pii', 'PII');
  cast(columns.changed, 'changed', 'changed');
  cast(columns.removed, 'removed', 'removed');
  cast(
    columns.renamed.map(({ from }) => from),
    'removed',
    'renamed',
  );
  cast(
    pii.flows.flatMap(({ status, column }) => (status === 'leak' ? column : [])),
    'leak',
    'PII leak',
  );

  const stops = new Map<string, Stop>();
  return (id) => {
    const { table, name } = columnFacts(review, id);
    const stop = stops.get(id) ?? { table, name, look: 'plain', ...roles.get(id) };
    stops.set(id, stop);
    return stop;
  };
}

function breakRoutes(review: Review, stopOf: (id: string) => Stop): Route[] {
  const goneTables = new Map<string, Stop>([
    ...review.tables.removed.map((table) => [table, { table, look: 'removed', note: 'removed' }] as const),
    ...review.tables.renamed.map(({ from }) => [from, { table: from, look: 'removed', note: 'renamed' }] as const),
  ]);
  return [...groupBy(review.impact.broken, ({ table }) => table)].flatMap(([table, breaks]) => {
    const broken: Stop = { table, look: 'broken', note: 'breaks' };
    return breaks.map(({ missing }) => ({
      stops: missing === undefined ? [broken] : [goneTables.get(missing) ?? stopOf(missing), broken],
      arrow: 'breaks' as const,
    }));
  });
}

/** From each table whose own row logic changed to those that read it. */
function rowRoutes({ impact }: Review): Route[] {
  const stops = new Map(
    impact.rows.map(({ table, cause }): [string, Stop] => [
      table,
      cause === 'upstream' ? { table, look: 'plain' } : { table, look: 'changed', note: 'rows may differ' },
    ]),
  );
  return impact.rows.flatMap(({ table, cause, through = '' }) => {
    const [from, to] = [stops.get(through), stops.get(table)];
    return cause === 'upstream' && from && to ? { stops: [from, to], arrow: 'rows' as const } : [];
  });
}

/** Draws routes in order until the boxes run out. `boxOf` may give one box for many stops. */
function draw(routes: readonly Route[], most: number, boxOf: (stop: Stop) => Box): Drawing {
  const boxes = new Map<Box, Set<Box>>();
  const lines: Line[] = [];
  let whole = true;
  for (const { stops, arrow } of routes) {
    const path = stops.map(boxOf);
    const fresh = new Set(path.filter((box) => !boxes.has(box)));
    if (boxes.size + fresh.size > most || lines.length > most * 3) {
      whole = false;
      continue;
    }
    for (const box of fresh) boxes.set(box, new Set());
    path.forEach((to, index) => {
      const from = path[index - 1];
      if (!from || from === to || boxes.get(from)?.has(to)) return;
      boxes.get(from)?.add(to);
      lines.push({ from, to, arrow });
    });
  }
  return { boxes: [...boxes.keys()], lines, whole };
}

function ownBox({ table, name, look, note }: Stop): Box {
  const shownNote = look === 'plain' ? undefined : note;
  return name === undefined ? { label: table, look, note } : { label: name, frame: table, look, note: shownNote };
}

/** One box for all the columns of a table, which counts them by what happens to them. */
function tableBox(table: string, stops: readonly Stop[], framed: boolean): Box {
  const note = [...groupBy(stops, (stop) => stop.note)]
    .flatMap(([what, some]) => (what ? `${figure(some.length)} ${what}` : []))
    .join(', ');
  const look =
    (['leak', 'changed', 'removed', 'pii', 'added'] as const).find((one) => stops.some((stop) => stop.look === one)) ??
    'plain';
  return framed ? { label: 'other columns', frame: table, look, note } : { label: table, look, note };
}

/** The stops that are not kept share a box for each table. */
function boxFinder(routes: readonly Route[], keep: (stop: Stop) => boolean): (stop: Stop) => Box {
  const boxes = new Map<Stop, Box>();
  for (const [table, stops] of groupBy(new Set(routes.flatMap(({ stops }) => stops)), (stop) => stop.table)) {
    const merged = stops.filter((stop) => stop.name !== undefined && !keep(stop));
    const shared = tableBox(
      table,
      merged,
      stops.some((stop) => stop.name !== undefined && keep(stop)),
    );
    for (const stop of merged) boxes.set(stop, shared);
  }
  return (stop) => {
    const box = boxes.get(stop) ?? ownBox(stop);
    boxes.set(stop, box);
    return box;
  };
}

/** A long path keeps its ends, so that one flow cannot fill the diagram. */
function shortened(stops: readonly Stop[], omitted = 0): readonly Stop[] {
  if (stops.length <= 8) return stops;
  return [
    ...stops.slice(0, 3),
    { table: `${figure(stops.length + omitted - 6)} more steps`, look: 'plain' },
    ...stops.slice(-3),
  ];
}

function routesOf(review: Review): Routes {
  const stopOf = stopFinder(review);
  const route = (ids: readonly string[], arrow: Arrow): Route => ({ stops: ids.map(stopOf), arrow });
  const flows = arrivals(review).flatMap(({ flow, others }) => [flow, ...others]);
  const nearestFirst = review.impact.columns.toSorted((a, b) => a.path.length - b.path.length);
  const changed = new Set(review.columns.changed);
  return {
    pii: flows.map(({ path, pathOmits }) => ({ stops: shortened(path.map(stopOf), pathOmits), arrow: 'pii' })),
    // Each column on a path is itself affected, so the last step of each path adds up to all of them.
    rest: [...breakRoutes(review, stopOf), ...nearestFirst.map(({ path }) => route(path.slice(-2), 'value'))],
    inputs: [
      ...review.edges.added.map(({ from, to }) => route([from, to], changed.has(to) ? 'added' : 'value')),
      ...review.edges.removed.filter(({ to }) => changed.has(to)).map(({ from, to }) => route([from, to], 'removed')),
      ...review.columns.changed.map((id) => route([id], 'value')),
    ],
  };
}

/** Tables stand in for their columns, but for those on the PII paths that fit. */
function drawByTable({ pii, rest, inputs }: Routes, most: number): Drawing {
  const byColumn = boxFinder([], () => true);
  const kept = new Set(draw(pii, Math.ceil(rest.length > 0 ? most * PII_SHARE : most), byColumn).boxes);
  const keep = (stop: Stop): boolean => kept.has(byColumn(stop));
  const keptPii = pii.filter(({ stops }) => stops.every(keep));
  const routes = [...keptPii, ...rest, ...pii, ...inputs];
  return draw(routes, most, boxFinder(routes, keep));
}

/** The most detailed drawing that holds all that matters, and its title. */
function bestDrawing(review: Review, most: number): [Drawing, string] | undefined {
  const routes = routesOf(review);
  const main = [...routes.pii, ...routes.rest];
  const byColumn = boxFinder([], () => true);
  let drawing = draw([...main, ...routes.inputs], Math.min(most, GLANCE), byColumn);
  if (!drawing.whole) drawing = draw(main.length > 0 ? main : routes.inputs, most, byColumn);
  if (drawing.whole && drawing.lines.length > 0) return [drawing, 'Diagram'];

  const tables = drawing.whole ? draw(rowRoutes(review), most, byColumn) : drawByTable(routes, most);
  const title = tables.whole ? 'Diagram, by table' : 'Diagram, by table (the nearest and most urgent only)';
  return tables.boxes.length > 1 ? [tables, title] : undefined;
}

/** The affected columns, grouped by table, in at most `most` boxes. Absent when a picture would say nothing. */
export function drawReview(review: Review, most = 36): ReviewDiagram | undefined {
  const best = bestDrawing(review, most);
  if (!best) return undefined;
  const [chart, title] = best;
  if (!fitsMermaid(chart)) return drawReview(review, Math.floor(most / 2));
  return { title, text: printFlowchart(chart), small: chart.boxes.length <= GLANCE };
}

/** The diagram's Mermaid source; empty when there is nothing to draw. */
export function reviewMermaid(review: Review): string {
  const diagram = drawReview(review);
  return diagram ? `${diagram.text}\n` : '';
}
