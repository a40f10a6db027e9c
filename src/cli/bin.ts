#!/usr/bin/env node
import { preferQuickStart } from '../host/sql-parsers.js';
import { main } from './main.js';

preferQuickStart();
process.exitCode = await main(process.argv.slice(2));
