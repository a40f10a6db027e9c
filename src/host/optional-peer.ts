import { UsageError } from '../project/usage-error.js';

/** An optional peer dependency is not installed. */
export class MissingPeerError extends UsageError {
  override readonly name = 'MissingPeerError';

  /** `purpose` starts the sentence, as in `Running on DuckDB`. */
  constructor(purpose: string, packages: readonly string[]) {
    const install = `npm install ${packages.join(' ')}`;
    super(
      `${purpose} needs ${packages.join(' and ')}. Install beside lineage-guard with \`${install}\` (add -g if lineage-guard is global).`,
    );
  }
}

/**
 * Awaits the caller's own `import()`, which keeps the module's type. The working folder is never
 * searched, since it may be a pull request's checkout.
 *
 *     const { Client } = await loadPeer('Running on PostgreSQL', ['pg'], () => import('pg'));
 */
export async function loadPeer<Module>(
  purpose: string,
  packages: readonly string[],
  load: () => Promise<Module>,
): Promise<Module> {
  try {
    return await load();
  } catch (error) {
    throw isMissing(error, packages) ? new MissingPeerError(purpose, packages) : error;
  }
}

/** A peer that is there but broken keeps its own error. */
function isMissing(error: unknown, packages: readonly string[]): boolean {
  if (!(error instanceof Error) || !('code' in error) || !String(error.code).endsWith('MODULE_NOT_FOUND')) return false;
  return packages.some((name) => error.message.includes(`'${name}'`));
}
