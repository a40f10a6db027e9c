// Reviews each pair of file sets that its parent sends, with the built library.
import { review } from '../../dist/index.js';

process.on('message', async (options) => {
  const before = process.cpuUsage();
  const outcome = await review(options).then(
    ({ verdict, failedOn, issues, pii }) => ({
      verdict,
      failedOn,
      said: issues.new.map(({ code, message }) => `${code}: ${message}`).join('\n'),
      leaks: pii.flows.filter(({ status }) => status === 'leak').map(({ column }) => column),
    }),
    (error) => ({ error: `${error.name}: ${error.message}` }),
  );
  process.send({ ...outcome, cpu: process.cpuUsage(before).user / 1000, rss: process.memoryUsage().rss >> 20 });
});
