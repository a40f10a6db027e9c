import { execFile } from 'node:child_process';
import path from 'node:path';

export const CLI = path.resolve('dist/cli.js');
export const EXAMPLE = path.resolve('__fixtures__/example');

/** Runs the built command. */
export function cli(
  args: string[],
  { cwd = `${EXAMPLE}/base`, input = '' as string | Buffer, env = {}, node = [] as string[] } = {},
) {
  const options = {
    cwd,
    maxBuffer: Infinity,
    env: { ...process.env, NO_COLOR: undefined, FORCE_COLOR: undefined, ...env },
  };
  return new Promise<{ status: number | null; stdout: string; stderr: string }>((resolve) => {
    const child = execFile(process.execPath, [...node, CLI, ...args], options, (_, stdout, stderr) =>
      resolve({ status: child.exitCode, stdout, stderr }),
    );
    child.stdin!.on('error', () => undefined).end(input);
  });
}

export async function json(args: string[], options?: Parameters<typeof cli>[1]) {
  const { stdout, stderr } = await cli([...args, '-f', 'json'], options);
  if (stdout === '') throw new Error(stderr);
  return JSON.parse(stdout);
}
