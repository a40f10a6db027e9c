export { Pipeline, type PipelineOptions } from './api/pipeline.js';
export type * from './graph/document-model.js';
