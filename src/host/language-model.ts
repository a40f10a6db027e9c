export interface ModelRequest {
  /** What the model is to do. */
  readonly system: string;
  /** What it is to do it with. */
  readonly prompt: string;
  readonly signal?: AbortSignal;
}

/** All that lineage-guard needs of a language model. */
export interface LanguageModel {
  /** Recorded beside what it writes. */
  readonly name: string;
  complete(request: ModelRequest): Promise<string>;
}

/** `empty`, `malformed` and `rejected` concern one request. The others would meet the next one too. */
export type ModelFault =
  'unreachable' | 'timeout' | 'rate-limit' | 'quota' | 'access' | 'server' | 'rejected' | 'empty' | 'malformed';

export class ModelError extends Error {
  override readonly name: string = 'ModelError';

  constructor(
    readonly fault: ModelFault,
    message: string,
  ) {
    super(message);
  }
}
