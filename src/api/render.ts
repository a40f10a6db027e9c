import type { DataHubOptions } from '../export/datahub.js';
import type { OpenLineageOptions } from '../export/openlineage.js';
import type { ScheduleOptions } from '../export/orchestrators/options.js';
import type { TableOptions } from '../export/table.js';
import { jsonText as json } from '../export/json.js';
import type { LineageDocument } from '../graph/document-model.js';
import { UsageError } from '../project/usage-error.js';
import type { MarkdownOptions } from '../report/markdown.js';
import type { Review } from '../review/model.js';

/** Each format takes the options that concern it, and ignores the rest. */
export interface ReviewRenderOptions extends MarkdownOptions {
  readonly colour?: boolean;
  /** The lineage of both sides. Only `html` asks for it. */
  readonly documents?: () => ReviewedDocuments | Promise<ReviewedDocuments>;
}

export interface ReviewedDocuments {
  readonly base: LineageDocument;
  readonly head: LineageDocument;
}

/** Each format takes the options that concern it, and ignores the rest. */
export interface LineageRenderOptions extends TableOptions, OpenLineageOptions, DataHubOptions, ScheduleOptions {}

type Renderer<Input, Options> = (input: Input, options: Options) => Promise<string | Uint8Array>;

async function image(source: string, format: 'svg' | 'png'): Promise<string | Uint8Array> {
  const bytes = source ? await (await import('../host/mermaid-cli.js')).drawMermaid(source, format) : Buffer.alloc(0);
  return format === 'svg' ? bytes.toString() : bytes;
}

const diagram = async (review: Review): Promise<string> =>
  (await import('../report/diagram/review.js')).reviewMermaid(review);

// A format is one line here. Its code is loaded only when it is asked for.
const REVIEW = {
  text: async (review, options) => (await import('../report/text.js')).reviewText(review, options),
  markdown: async (review, options) => (await import('../report/markdown.js')).reviewMarkdown(review, options),
  json: async (review) => json(review),
  sarif: async (review) => json((await import('../report/sarif.js')).reviewSarif(review)),
  html: async (review, { documents }) =>
    (await import('../export/explorer/page.js')).reviewExplorer(review, (await documents?.())?.head),
  mermaid: diagram,
  svg: async (review) => image(await diagram(review), 'svg'),
  png: async (review) => image(await diagram(review), 'png'),
} satisfies Record<string, Renderer<Review, ReviewRenderOptions>>;

const LINEAGE = {
  table: async (document, options) => (await import('../export/table.js')).lineageTable(document, options),
  json: async (document) => json(document),
  csv: async (document) => (await import('../export/csv.js')).columnsCsv(document),
  'csv-tables': async (document) => (await import('../export/csv.js')).tablesCsv(document),
  dot: async (document, options) => (await import('../export/dot.js')).lineageDot(document, options),
  mermaid: async (document, options) => (await import('../export/mermaid.js')).lineageMermaid(document, options),
  svg: async (document, options) => image((await import('../export/mermaid.js')).imageSource(document, options), 'svg'),
  png: async (document, options) => image((await import('../export/mermaid.js')).imageSource(document, options), 'png'),
  html: async (document) => (await import('../export/explorer/page.js')).lineageExplorer(document),
  dbt: async (document) => (await import('../export/dbt.js')).dbtSchema(document),
  openlineage: async (document, options) =>
    json((await import('../export/openlineage.js')).openLineageEvents(document, options)),
  datahub: async (document, options) =>
    json((await import('../export/datahub.js')).dataHubProposals(document, options)),
  airflow: async (document, options) =>
    (await import('../export/orchestrators/airflow.js')).airflowDag(document, options),
  dagster: async (document, options) =>
    (await import('../export/orchestrators/dagster.js')).dagsterDefinitions(document, options),
  prefect: async (document, options) =>
    (await import('../export/orchestrators/prefect.js')).prefectFlow(document, options),
  kestra: async (document, options) =>
    (await import('../export/orchestrators/kestra.js')).kestraFlow(document, options),
} satisfies Record<string, Renderer<LineageDocument, LineageRenderOptions>>;

export type ReviewFormat = keyof typeof REVIEW;
export type LineageFormat = keyof typeof LINEAGE;

/** Every format is text, but for `png`. */
export type Rendered<Format extends string> = Format extends 'png' ? Uint8Array : string;

export const REVIEW_FORMATS = Object.keys(REVIEW) as readonly ReviewFormat[];
export const LINEAGE_FORMATS = Object.keys(LINEAGE) as readonly LineageFormat[];

function rendererOf<Input, Options>(
  renderers: Readonly<Record<string, Renderer<Input, Options>>>,
  format: string,
): Renderer<Input, Options> {
  const renderer = Object.hasOwn(renderers, format) ? renderers[format] : undefined;
  if (renderer) return renderer;
  throw new UsageError(`Unknown format "${format}". Use one of: ${Object.keys(renderers).join(', ')}.`);
}

export async function renderReview<Format extends ReviewFormat>(
  review: Review,
  format: Format,
  options: ReviewRenderOptions = {},
): Promise<Rendered<Format>> {
  return (await rendererOf<Review, ReviewRenderOptions>(REVIEW, format)(review, options)) as Rendered<Format>;
}

export async function renderLineage<Format extends LineageFormat>(
  document: LineageDocument,
  format: Format,
  options: LineageRenderOptions = {},
): Promise<Rendered<Format>> {
  const render = rendererOf<LineageDocument, LineageRenderOptions>(LINEAGE, format);
  return (await render(document, options)) as Rendered<Format>;
}
