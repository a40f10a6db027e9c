import fs from 'node:fs';
import path from 'node:path';

const PACKAGE_FOLDER = /^.*node_modules\/(?:@[^/]+\/)?[^/]+/;

function licenceText(folders) {
  for (const folder of folders) {
    const files = fs.readdirSync(folder).filter((file) => /^(licen[cs]e|copying|notice)/i.test(file));
    if (files.length > 0) return files.sort().map((file) => fs.readFileSync(path.join(folder, file), 'utf8').trim());
  }
  return [];
}

/** The licence of every package that one of the bundled files belongs to. */
export function licenceNotices(bundledFiles) {
  const packages = new Map();
  for (const file of bundledFiles) {
    const folder = PACKAGE_FOLDER.exec(file)?.[0];
    if (folder && fs.existsSync(file)) packages.set(folder, path.dirname(file));
  }
  const notices = [...packages].map(([folder, inner]) => {
    const { name, version, license } = JSON.parse(fs.readFileSync(path.join(folder, 'package.json'), 'utf8'));
    return [`${name} ${version} (${license ?? 'see below'})`, ...licenceText([folder, inner])].join('\n\n');
  });
  return `${[...new Set(notices)].sort().join(`\n\n${'-'.repeat(72)}\n\n`)}\n`.replaceAll('\r\n', '\n');
}
