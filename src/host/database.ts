export interface Connection {
  /** Runs one statement. When `signal` aborts, it should cancel the statement and reject. */
  execute(sql: string, signal?: AbortSignal): Promise<unknown>;
  close(): Promise<void> | void;
}

/** Anything that gives out connections. Each must be a session of its own. */
export interface Database {
  connect(): Promise<Connection>;
}

export interface OpenDatabase extends Database {
  close(): Promise<void> | void;
}

const CANCEL_AGAIN_MS = 200;

/** Runs `work`, and calls `cancel` from an abort until it ends: a cancel that comes before the statement is lost. */
export async function cancellable<Result>(
  work: () => Promise<Result>,
  cancel: () => void,
  signal?: AbortSignal,
): Promise<Result> {
  signal?.throwIfAborted();
  let timer: NodeJS.Timeout | undefined;
  const onAbort = (): void => {
    cancel();
    timer = setInterval(cancel, CANCEL_AGAIN_MS);
  };
  signal?.addEventListener('abort', onAbort, { once: true });
  try {
    return await work();
  } finally {
    signal?.removeEventListener('abort', onAbort);
    clearInterval(timer);
  }
}
