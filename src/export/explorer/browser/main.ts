import type { ExplorerData } from '../data.js';
import { App } from './app.js';

const data = JSON.parse(document.getElementById('data')?.textContent ?? '') as ExplorerData;
new App(data).start(document.body);
