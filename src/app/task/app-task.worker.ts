import { Worker } from 'node:worker_threads';
import { faultOf } from '../failure.js';
import { OUT_OF_MEMORY, type TaskReply, type TaskRequest } from './model.js';

/**
 * V8's limit covers only its heap, and this thread can be busy for minutes. So another thread watches the whole
 * process's memory, and that the server is still there.
 */
const WATCHDOG = `
  const { workerData } = require('node:worker_threads');
  setInterval(() => {
    const over = process.memoryUsage.rss() > workerData.bytes;
    if (over) require('node:fs').writeSync(2, workerData.message);
    if (over || process.ppid !== workerData.server) process.kill(-process.pid, 'SIGKILL');
  }, 50);`;

process.once('message', (request: TaskRequest) => {
  const workerData = { bytes: request.memoryMb * 2 ** 20, message: OUT_OF_MEMORY, server: process.ppid };
  new Worker(WATCHDOG, { eval: true, workerData });
  const reply = (message: TaskReply): unknown => process.send?.(message);
  import('./perform.js')
    .then(({ perform }) => perform(request))
    .then(
      (result) => reply({ result }),
      (error: unknown) => reply({ fault: faultOf(error) }),
    );
});
process.once('disconnect', () => process.kill(-process.pid, 'SIGKILL'));
