import { execFile } from 'node:child_process';
import path from 'node:path';
import { promisify } from 'node:util';

const NO_TELEMETRY = { DO_NOT_TRACK: '1', DBT_SEND_ANONYMOUS_USAGE_STATS: 'false', DATAHUB_TELEMETRY_ENABLED: 'false' };

/** Runs a command of the environment that `scripts/test-services.sh` makes, and gives its output. */
export async function inVenv(command: string, args: string[], cwd?: string) {
  const options = { cwd, env: { ...process.env, ...NO_TELEMETRY }, maxBuffer: 1 << 26 };
  const { stdout } = await promisify(execFile)(path.resolve('.venv/bin', command), args, options).catch((error) => {
    throw new Error(`${error.message}\n${error.stdout}`);
  });
  return stdout;
}
