#!/usr/bin/env node
import { tuneRuntime } from '../host/sql-parsers.js';
import { main } from './main.js';

tuneRuntime();
process.exitCode = await main(process.argv.slice(2));
