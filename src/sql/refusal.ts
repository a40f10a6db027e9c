/** Why a statement cannot be read on this rung of the ladder, and where. */
export class Refusal extends Error {
  constructor(
    reason: string,
    readonly start?: number,
  ) {
    super(reason);
  }
}
