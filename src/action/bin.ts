import { preferQuickStart } from '../host/sql-parsers.js';
import { run } from './main.js';

preferQuickStart();
await run();
