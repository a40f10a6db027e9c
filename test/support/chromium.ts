import { chromium } from 'playwright-core';
import { browserArguments, findBrowser } from '../../src/host/browser.js';

export const launchChromium = () => chromium.launch({ executablePath: findBrowser(), args: browserArguments() });
