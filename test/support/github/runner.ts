import { execFile } from 'node:child_process';
import { randomUUID } from 'node:crypto';
import fs from 'node:fs';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';
import { parse } from 'yaml';
import type { Token } from './http.ts';
import { git } from './origin.ts';
import type { FakeRepository, Pull } from './repository.ts';
import type { FakeGitHub } from './server.ts';

const ROOT = fileURLToPath(new URL('../../../', import.meta.url));
export const ACTION = parse(fs.readFileSync(`${ROOT}action.yml`, 'utf8'));
export const BOT = 'github-actions[bot]';

export interface Event {
  name: string;
  sha: string;
  ref: string;
  payload: object;
}

export interface Job {
  inputs?: Record<string, string>;
  permissions?: Token['permissions'];
  login?: string;
  /** Arguments of the checkout's fetch; `false` for no checkout. */
  checkout?: string[] | false;
  /** Steps with one `run` share their artifacts' names. */
  run?: string;
  environment?: Record<string, string>;
  nodeArguments?: string[];
}

export const pullEvent = (repository: FakeRepository, pull: Pull, name = 'pull_request'): Event => ({
  name,
  sha: pull.merge ?? pull.head,
  ref: `refs/pull/${pull.number}/merge`,
  payload: { pull_request: repository.pullPayload(pull) },
});

export const pushEvent = (before: string, sha: string, branch = 'main', more = {}): Event => ({
  name: 'push',
  sha,
  ref: `refs/heads/${branch}`,
  payload: { before, after: sha, ...more },
});

/** What actions/checkout leaves: one commit, detached, and its token in the config. */
function checkOut(repository: FakeRepository, sha: string, workspace: string, token: string, fetch: string[]): void {
  const { url, origin } = repository;
  git(workspace, ['init', '--template=', `--object-format=${sha.length === 64 ? 'sha256' : 'sha1'}`]);
  git(workspace, ['remote', 'add', 'origin', `file://${origin.directory}`]);
  git(workspace, ['fetch', '--no-tags', ...fetch, 'origin', `+${sha}:refs/remotes/pull/merge`]);
  git(workspace, ['checkout', '--detach', sha]);
  const config = fs.readFileSync(`${workspace}/.git/config`, 'utf8').replace(`file://${origin.directory}`, url);
  const header = `[http "${new URL(url).origin}/"]\nextraheader = AUTHORIZATION: basic ${btoa(`x-access-token:${token}`)}\n`;
  fs.writeFileSync(`${workspace}/.git/config`, config + header);
}

/** The workflow commands that a runner would obey in this log. */
export function commandsIn(log: string) {
  const decode = (text: string) => text.replace(/%(0A|0D|25|2C|3A)/g, (code) => decodeURIComponent(code));
  const commands: { name: string; message: string; [property: string]: string }[] = [];
  let resume: string | undefined;
  for (const line of log.split(/\r\n|\r|\n/)) {
    const match = /^\s*::(\S+?)(?: (.*?))?::(.*)$/.exec(line) ?? /##\[(\S+?)(?: (.*?))?\](.*)$/.exec(line);
    const [, name, properties = '', message = ''] = match ?? [];
    if (resume !== undefined) resume = name === resume ? undefined : resume;
    else if (name === 'stop-commands') resume = message;
    else if (name !== undefined) {
      const pairs = properties
        .split(',')
        .filter(Boolean)
        .map((pair) => pair.split(/=(.*)/).map(decode));
      commands.push({ ...Object.fromEntries(pairs), name, message: decode(message) });
    }
  }
  return commands;
}

/** Runs the built Action as a runner would. */
export async function runAction(github: FakeGitHub, repository: FakeRepository, event: Event, job: Job = {}) {
  const {
    permissions = { contents: 'read', pull_requests: 'write' },
    checkout = ['--depth=1'],
    run = randomUUID(),
  } = job;
  const temp = fs.mkdtempSync(`${github.root}/job-`);
  const workspace = `${temp}/workspace`;
  const token = github.issueToken({ login: job.login ?? BOT, permissions });
  fs.mkdirSync(workspace);
  if (checkout) checkOut(repository, event.sha, workspace, token, checkout);
  const payload = JSON.stringify({ repository: repository.payload(), ...event.payload });
  for (const [name, text] of Object.entries({ event: payload, output: '', summary: '' })) {
    fs.writeFileSync(`${temp}/${name}`, text);
  }
  const defaults = Object.entries<any>(ACTION.inputs).map(([name, input]) => [name, input.default ?? '']);
  const inputs = Object.entries({ ...Object.fromEntries(defaults), 'github-token': token, ...job.inputs });
  const claims = Buffer.from(JSON.stringify({ scp: `Actions.Results:${run}:${randomUUID()}` })).toString('base64url');
  const env = {
    ...github.environment,
    ...Object.fromEntries(inputs.map(([name, value]) => [`INPUT_${name.toUpperCase()}`, value as string])),
    GITHUB_API_URL: github.apiUrl,
    GITHUB_SERVER_URL: github.serverUrl,
    GITHUB_REPOSITORY: `${repository.owner}/${repository.name}`,
    GITHUB_EVENT_NAME: event.name,
    GITHUB_EVENT_PATH: `${temp}/event`,
    GITHUB_SHA: event.sha,
    GITHUB_REF: event.ref,
    GITHUB_RUN_ID: '77',
    GITHUB_WORKFLOW_REF: `acme/${repository.name}/.github/workflows/lineage.yml@${event.ref}`,
    GITHUB_WORKSPACE: workspace,
    GITHUB_OUTPUT: `${temp}/output`,
    GITHUB_STEP_SUMMARY: `${temp}/summary`,
    RUNNER_TEMP: temp,
    ACTIONS_RESULTS_URL: github.apiUrl,
    ACTIONS_RUNTIME_TOKEN: `e30.${claims}.unsigned`,
    ...job.environment,
  };
  const args = [...(job.nodeArguments ?? []), ROOT + ACTION.runs.main];
  const started = performance.now();
  const options = { cwd: workspace, env, maxBuffer: 2 ** 28, timeout: 900_000 };
  const {
    stdout,
    stderr,
    code = 0,
  } = await promisify(execFile)(process.execPath, args, options).catch((error) => error);
  const milliseconds = performance.now() - started;
  const log: string = stdout + stderr;
  const written = fs.readFileSync(`${temp}/output`, 'utf8').matchAll(/^(.+?)<<(.+)\n([^]*?)\n\2$/gm);
  const outputs: Record<string, string> = Object.fromEntries([...written].map(([, name, , value]) => [name, value]));
  const commands = commandsIn(log);
  const said = (level: string) =>
    commands.flatMap(({ name, file, message }) => (name === level && !file ? message : [])).join('\n');
  return {
    ...{ code, log, outputs, commands, workspace, token, milliseconds },
    errors: said('error'),
    warnings: said('warning'),
    annotations: commands.filter(({ file }) => file),
    summary: fs.readFileSync(`${temp}/summary`, 'utf8'),
    review: outputs['report-path'] && JSON.parse(fs.readFileSync(outputs['report-path'], 'utf8')),
    artifacts: github.artifacts.all.filter((artifact) => artifact.run === run && artifact.files),
  };
}
