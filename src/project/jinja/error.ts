/** `raised` is an error that the template asked for; `budget` is a limit of ours. */
export type FaultKind = 'syntax' | 'runtime' | 'budget' | 'raised';

export class TemplateError extends Error {
  override readonly name = 'TemplateError';

  constructor(
    message: string,
    readonly kind: FaultKind = 'runtime',
    /** Where it arose, which may be in a macro's file. The interpreter fills it in. */
    public place?: { readonly file: string; readonly line: number },
  ) {
    super(message);
  }
}

export function fail(message: string): never {
  throw new TemplateError(message);
}
