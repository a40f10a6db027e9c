export { Pipeline } from './api/pipeline.js';
export { analyze, type ColumnMapping, type ColumnSource, type StatementResult } from './api/pipeline/analyze.js';
export {
  type CatalogColumn,
  type CatalogProvider,
  informationSchemaProvider,
  schemaFileProvider,
  type TableRef,
} from './api/pipeline/catalog.js';
export type * from './api/pipeline/model.js';
export type * from './api/pipeline/options.js';
export {
  type LineageFormat,
  type LineageRenderOptions,
  renderReview,
  type ReviewFormat,
  type ReviewRenderOptions,
} from './api/render.js';
export { review, type ReviewOptions } from './api/review.js';
export type * from './api/run/model.js';
export { openDatabase } from './api/run/open-database.js';
export type { ScheduleOptions } from './export/orchestrators/options.js';
export type * from './graph/document-model.js';
export type { Connection, Database, OpenDatabase } from './host/database.js';
export { UsageError } from './project/usage-error.js';
export type { Review } from './review/model.js';
export {
  describeScripts,
  type NamedPosition,
  type ScriptReport,
  type ScriptOptions,
  type TableUse,
} from './api/script-report.js';
export { LineageAgent } from './api/ask/agent.js';
export type * from './api/ask/model.js';
export { type LanguageModel, ModelError, type ModelFault, type ModelRequest } from './host/language-model.js';
export { openAiModel, type OpenAiOptions } from './host/openai-client.js';
export { generateDescriptions } from './api/ask/descriptions/generate.js';
export type * from './api/ask/descriptions/model.js';
