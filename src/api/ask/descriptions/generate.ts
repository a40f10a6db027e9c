import type { Pipeline } from '../../pipeline.js';
import type { DescribeOptions, DescribeResult } from './model.js';

/**
 * Has a model describe each column that has no description, upstream first, and marks it with
 * `custom.description_generated_by`. A model that fails shows in the result, beside what was finished.
 */
export async function generateDescriptions(pipeline: Pipeline, options: DescribeOptions): Promise<DescribeResult> {
  return (await import('./run.js')).describePipeline(pipeline, options);
}
