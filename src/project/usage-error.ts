/** The tool was asked for something that it cannot do. The message says how to mend it; the command exits with 2. */
export class UsageError extends Error {
  override readonly name: string = 'UsageError';
}
