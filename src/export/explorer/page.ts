import { createHash } from 'node:crypto';
import type { LineageDocument } from '../../graph/document-model.js';
import type { Review } from '../../review/model.js';
import type { ExplorerData } from './data.js';
import { lineageData } from './lineage-data.js';
import { reviewData } from './review-data.js';

/** The code and style in `browser/`, put here at build time by `scripts/explorer-assets.mjs`. */
declare const EXPLORER_SCRIPT: string;
declare const EXPLORER_STYLE: string;

const hash = (text: string): string => `'sha256-${createHash('sha256').update(text).digest('base64')}'`;

/** The input is only ever in the JSON. The policy lets the page run its own script and load nothing. */
function page(title: string, data: ExplorerData): string {
  const [script, style] = [EXPLORER_SCRIPT, EXPLORER_STYLE];
  return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; script-src ${hash(script)}; style-src ${hash(style)}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>${title} · lineage-guard</title>
<style>${style}</style>
</head>
<body>
<noscript>The explorer needs JavaScript. It makes no network request.</noscript>
<script id="data" type="application/json">${JSON.stringify(data).replaceAll('<', '\\u003c')}</script>
<script>${script}</script>
</body>
</html>
`;
}

export function lineageExplorer(document: LineageDocument): string {
  return page('Lineage', lineageData(document));
}

export function reviewExplorer(review: Review, head?: LineageDocument): string {
  return page('Review', reviewData(review, head));
}
