import fs from 'node:fs';
import path from 'node:path';

const COMMANDS = ['chromium', 'chromium-browser', 'google-chrome', 'google-chrome-stable', 'microsoft-edge'];
const INSTALLED = [
  '/Applications/Google Chrome.app/Contents/MacOS/Google Chrome',
  'C:\\Program Files\\Google\\Chrome\\Application\\chrome.exe',
];

/** Relative folders are passed over, since the working folder may be a pull request's checkout. */
export function findOnPath(command: string): string | undefined {
  return (process.env.PATH ?? '')
    .split(path.delimiter)
    .filter((folder) => path.isAbsolute(folder))
    .map((folder) => path.join(folder, command))
    .find((file) => fs.existsSync(file));
}

/** A Chromium on this machine: the one that `PUPPETEER_EXECUTABLE_PATH` names, or an installed one. */
export function findBrowser(): string | undefined {
  const found = [process.env.PUPPETEER_EXECUTABLE_PATH, ...COMMANDS.map(findOnPath)].find(Boolean);
  return found ?? INSTALLED.find((file) => fs.existsSync(file));
}

/** Keeps the browser off the network. As root it will not start in its sandbox. */
export function browserArguments(): string[] {
  const offline = ['--disable-background-networking', '--disable-component-update', '--disable-sync', '--disable-quic'];
  return [...offline, '--disable-gpu', '--no-first-run', ...(process.getuid?.() === 0 ? ['--no-sandbox'] : [])];
}
