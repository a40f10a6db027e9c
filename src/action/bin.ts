import { tuneRuntime } from '../host/sql-parsers.js';
import { run } from './main.js';

tuneRuntime();
await run();
