import { comparePaths, folderOf, joinPath, nameOf, stemOf } from '../files/paths.js';
import { hasMarkers } from './undo-sections.js';

export interface Migration {
  /** The folder of the series that it belongs to. */
  readonly series: string;
  readonly version: readonly bigint[];
  /** It takes another migration back. */
  readonly undo: boolean;
  /** The same for a migration and its undo. */
  readonly pair: string;
}

const FLYWAY = /^([VUB])(\d+(?:[._]\d+)*)(?:__|$)/i;
const NUMBERED = /^v?(\d+(?:[._-]\d+)*)(?=$|[._-])/i;
const DIRECTION = /[._-](up|do|down|undo|rollback|revert)$/i;
const UNDO_WORD = /^(down|undo|rollback|revert)$/i;
/** Prisma and Diesel give each migration a numbered folder. */
const FILE_IN_FOLDER = /^(migration|up|down)$/i;
const SERIES_FOLDER = /migrat|changelog|changeset|evolution|upgrade|(^|\/)(versions|patches|flyway)(\/|$)/i;
const LIQUIBASE = /^--[ \t]*liquibase formatted sql/i;
const SCHEMA_CHANGE =
  /\balter\s+table\s+(if\s+exists\s+)?(only\s+)?\S+\s+(add\s+(?!constraint|primary|foreign|unique|index|key|partition)|drop\s+(?!constraint|partition)|rename\s)/i;
const TIMESTAMP_DIGITS = 12;

/** Finds the versioned migrations among SQL files. `plans` holds each `sqitch.plan`. */
export function findMigrations(
  texts: ReadonlyMap<string, string>,
  plans: ReadonlyMap<string, string>,
): Map<string, Migration> {
  const candidates = [...texts].flatMap(([file, text]) => candidateOf(file, text) ?? []);
  // `01_staging.sql` may be a step of a pipeline. Something must show that its folder is a history.
  const histories = new Set(candidates.filter(({ certain }) => certain).map(({ series }) => series));
  const applied = new Set(candidates.filter(({ undo }) => !undo).map(({ pair }) => pair));
  const migrations = new Map<string, Migration>();
  for (const { file, series, version, undo, pair } of candidates) {
    // A name alone does not hide a file: with nothing to take back, it is applied.
    if (histories.has(series)) migrations.set(file, { series, version, pair, undo: undo && applied.has(pair) });
  }
  for (const [file, plan] of plans) addSqitchChanges(migrations, folderOf(file), plan, texts);
  return migrations;
}

/** Path order, with each series in the order of its versions, ahead of the other files of its folder. */
export function inRunOrder(files: readonly string[], migrations: ReadonlyMap<string, Migration>): string[] {
  const placeOf = (file: string): string => {
    const series = migrations.get(file)?.series;
    return series === undefined ? file : joinPath(series, '');
  };
  return files.toSorted(
    (a, b) =>
      comparePaths(placeOf(a), placeOf(b)) ||
      compareVersions(migrations.get(a)?.version ?? [], migrations.get(b)?.version ?? []) ||
      Number(migrations.get(a)?.undo ?? false) - Number(migrations.get(b)?.undo ?? false) ||
      comparePaths(a, b),
  );
}

function compareVersions(a: readonly bigint[], b: readonly bigint[]): number {
  for (let at = 0; at < Math.max(a.length, b.length); at++) {
    const difference = (a[at] ?? 0n) - (b[at] ?? 0n);
    if (difference !== 0n) return difference < 0n ? -1 : 1;
  }
  return 0;
}

interface Candidate extends Migration {
  readonly file: string;
  readonly certain: boolean;
}

function candidateOf(file: string, text: string): Candidate | undefined {
  const [stem, folder] = [stemOf(file), folderOf(file)];
  const flyway = FLYWAY.exec(stem);
  if (flyway && stem.includes('__')) {
    const version = versionOf(flyway[2]);
    const series = flywayRoot(folder);
    return { file, series, version, undo: /^u/i.test(stem), pair: `${series}/V${version.join('.')}`, certain: true };
  }
  const inOwnFolder = FILE_IN_FOLDER.test(stem);
  const digits = NUMBERED.exec(inOwnFolder ? nameOf(folder) : stem)?.[1];
  if (digits === undefined) return undefined;
  const series = inOwnFolder ? folderOf(folder) : folder;
  const direction = inOwnFolder ? stem : (DIRECTION.exec(stem) ?? /^\d+\.(do|undo)\./i.exec(stem))?.[1];
  const certain =
    inOwnFolder ||
    /\.(up|do)(\.|$)/i.test(stem) ||
    digits.replace(/\D/g, '').length >= TIMESTAMP_DIGITS ||
    SERIES_FOLDER.test(series) ||
    hasMarkers(text) ||
    LIQUIBASE.test(text) ||
    SCHEMA_CHANGE.test(text);
  const pair = inOwnFolder ? folder : joinPath(folder, stem.replace(DIRECTION, '').replace(/\.(do|undo)\./i, '.'));
  return { file, series, version: versionOf(digits), undo: UNDO_WORD.test(direction ?? ''), pair, certain };
}

function versionOf(digits = ''): bigint[] {
  return digits.split(/\D/).map((part) => BigInt(part));
}

/** Flyway orders the files of a folder and of its sub-folders as one series. */
function flywayRoot(folder: string): string {
  const parts = folder.split('/');
  const root = parts.findLastIndex((part) => SERIES_FOLDER.test(part));
  return root < 0 ? folder : parts.slice(0, root + 1).join('/');
}

/** Sqitch runs `deploy/` in the order of its plan. A reworked change keeps its older scripts as `name@tag`. */
function addSqitchChanges(
  migrations: Map<string, Migration>,
  series: string,
  plan: string,
  texts: ReadonlyMap<string, string>,
): void {
  const changes = new Map<string, bigint>();
  plan.split('\n').forEach((line, at) => {
    const name = /^\s*\+?([^\s%#-][^\s[]*)/.exec(line)?.[1];
    if (name !== undefined) changes.set(name, BigInt(at));
  });
  const prefix = joinPath(series, '');
  for (const file of texts.keys()) {
    const [, kind, change = '', tag] =
      (file.startsWith(prefix) && /^(deploy|revert|verify)\/([^@]+)(@.+)?\.sql$/i.exec(file.slice(prefix.length))) ||
      [];
    const position = changes.get(tag ?? change);
    if (kind === undefined || position === undefined) continue;
    migrations.set(file, {
      series,
      version: [position],
      pair: `${change}${tag ?? ''}`,
      undo: kind.toLowerCase() !== 'deploy',
    });
  }
}
