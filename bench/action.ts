// Reviews one commit of a local clone through the built Action, as a pull request on the loopback GitHub:
// `npx node bench/action.ts CLONE COMMIT [INPUT=VALUE…]`. The comment goes to standard output, the figures to standard error.
import fs from 'node:fs';
import { git } from '../test/support/github/origin.ts';
import { pullEvent, runAction } from '../test/support/github/runner.ts';
import { FakeGitHub } from '../test/support/github/server.ts';

const REPORT_PEAK = `data:text/javascript,process.on('exit', () => console.error('peak kB', process.resourceUsage().maxRSS))`;

const [clone, commit, ...given] = process.argv.slice(2);
if (!clone || !commit) throw new Error('Usage: bench/action.ts CLONE COMMIT [INPUT=VALUE…]');
const github = await FakeGitHub.start();
try {
  const repository = github.create();
  const objects = git(clone, ['rev-parse', '--path-format=absolute', '--git-path', 'objects']);
  fs.writeFileSync(`${repository.origin.directory}/objects/info/alternates`, objects);
  const [base, head] = git(clone, ['rev-parse', `${commit}^`, commit]).split('\n');
  repository.origin.setRef('main', base!);
  const pull = repository.open(undefined, { head });
  const inputs = Object.fromEntries(given.map((pair) => pair.split('=')));
  const job = { inputs, nodeArguments: ['--import', REPORT_PEAK] };
  const run = await runAction(github, repository, pullEvent(repository, pull), job);
  console.log(pull.comments[0]?.body ?? run.summary);
  console.error({
    verdict: run.outputs.verdict,
    messages: [run.errors, run.warnings].filter(Boolean),
    seconds: Number((run.milliseconds / 1000).toFixed(1)),
    peakMb: Math.round(Number(/peak kB (\d+)/.exec(run.log)?.[1]) / 1024),
    artifactKb: Math.round((run.artifacts[0]?.zip?.length ?? 0) / 1024),
  });
} finally {
  await github.stop();
}
