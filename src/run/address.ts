import { UsageError } from '../project/usage-error.js';

/** The variable that names the database, which keeps a password off the command line. */
export const DATABASE_VARIABLE = 'LINEAGE_GUARD_DATABASE';

export interface Address {
  readonly engine: 'duckdb' | 'postgres';
  /** Without a password, or any other parameter. */
  readonly shown: string;
  /** Passwords and tokens, both as written and decoded. */
  readonly secrets: readonly string[];
}

const SECRET_PARAMETER = /[?&][^=&]*(?:password|token|secret)[^=&]*=([^&]+)/gi;

/** Reads a DuckDB file's name or a PostgreSQL URL. No message repeats the text, since it may hold a password. */
export function parseAddress(text: string): Address {
  const [, scheme, rest = ''] = /^\s*([a-z][\w+.:-]*):\/\/(.*)$/is.exec(text) ?? [];
  const parameters = [...text.matchAll(SECRET_PARAMETER)].map(([, value = '']) => value);
  if (scheme === undefined) {
    if (text.trim() === '' || /(?:^|\s)(?:host|dbname|password)=|^postgres(?:ql)?:/i.test(text)) throw notAnAddress();
    return { engine: 'duckdb', shown: text.replace(/\?.*/s, ''), secrets: withDecoded(parameters) };
  }
  if (!/^postgres(?:ql)?$/i.test(scheme)) throw notAnAddress();
  const [, user, password = '', place = ''] = /^(?:([^:/?#]*)(?::([^/?#]*))?@)?([^?#]*)/s.exec(rest) ?? [];
  // Otherwise a part of the password would be taken for the host or the database, and be shown.
  if (place.includes('@') || /:(?!\d+(?:\/|$))/.test(place.replace(/\[.*\]/, '')) || /^[^@]*[?#][^=]*@/.test(rest)) {
    throw new UsageError('The database URL is malformed. In a password, write / ? and # as %2F, %3F and %23.');
  }
  const shown = `${scheme}://${user ? `${user}@` : ''}${place}`;
  return { engine: 'postgres', shown, secrets: withDecoded([password, ...parameters].filter(Boolean)) };
}

function notAnAddress(): UsageError {
  return new UsageError('The database must be a DuckDB file, or a URL such as postgres://user@host/name.');
}

function withDecoded(secrets: readonly string[]): string[] {
  return secrets.flatMap((secret) => [
    secret,
    new URLSearchParams(`s=${secret.replaceAll('+', '%2B')}`).get('s') ?? secret,
  ]);
}
