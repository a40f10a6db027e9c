import type { Pipeline } from '../pipeline.js';
import type { Lineage } from './lineage.js';
import type { AgentOptions, Answer, ToolArguments, ToolDescription, ToolName } from './model.js';
import type { ToolContext } from './tools/tool.js';

/** Answers questions about a pipeline, as it is at the time of asking. The tools are loaded on first use. */
export class LineageAgent {
  readonly #pipeline: Pipeline;
  readonly #context: ToolContext;
  #lineage?: Lineage;

  constructor(pipeline: Pipeline, options: AgentOptions = {}) {
    this.#pipeline = pipeline;
    this.#context = { ...options, lineage: () => this.#current() };
  }

  /** Answers a plain question. One that cannot be answered gives a `status`, not an exception. */
  async query(question: string): Promise<Answer> {
    return (await import('./answer.js')).answerQuestion(question, this.#context);
  }

  /** Runs one tool. */
  async run<Name extends ToolName>(tool: Name, args?: ToolArguments[Name]): Promise<Answer> {
    return (await import('./tools/registry.js')).runTool(tool, args, this.#context);
  }

  /** The tools with their JSON Schemas, as a model's function calling takes them. */
  async tools(): Promise<ToolDescription[]> {
    return (await import('./tools/registry.js')).describeTools();
  }

  async #current(): Promise<Lineage> {
    const { Lineage } = await import('./lineage.js');
    const document = this.#pipeline.toJSON();
    return this.#lineage?.document === document ? this.#lineage : (this.#lineage = new Lineage(document));
  }
}
