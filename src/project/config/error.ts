import { UsageError } from '../usage-error.js';

export interface ConfigFault {
  readonly line: number;
  readonly message: string;
}

const FAULTS_SHOWN = 10;

/** The config file cannot be used. The message has one `file:line: cause` line for each fault. */
export class ConfigError extends UsageError {
  override readonly name = 'ConfigError';
  /** Of the first fault. */
  readonly line: number;

  constructor(
    readonly file: string,
    faults: readonly ConfigFault[],
  ) {
    const lines = faults.slice(0, FAULTS_SHOWN).map(({ line, message }) => `${file}:${line}: ${message}`);
    if (faults.length > FAULTS_SHOWN) lines.push(`…and ${faults.length - FAULTS_SHOWN} more.`);
    super(lines.join('\n'));
    this.line = faults[0]?.line ?? 1;
  }
}
