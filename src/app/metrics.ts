import { collectDefaultMetrics, Counter, Gauge, Histogram, Registry } from 'prom-client';

export class Metrics {
  readonly registry = new Registry();

  readonly deliveries = new Counter({
    ...this.#named('deliveries_total', 'Webhook deliveries, by what became of them.'),
    labelNames: ['outcome'],
  });
  readonly replySeconds = new Histogram({
    ...this.#named('reply_seconds', 'Time to answer a delivery.'),
    buckets: [0.005, 0.025, 0.1, 0.5, 2.5, 10],
  });
  readonly jobSeconds = new Histogram({
    ...this.#named('job_seconds', 'Tries of a job, by kind and outcome.'),
    labelNames: ['kind', 'outcome'],
    buckets: [0.25, 1, 2.5, 5, 15, 60, 300],
  });
  readonly checks = new Counter({
    ...this.#named('checks_total', 'Finished checks, by outcome.'),
    labelNames: ['outcome'],
  });

  constructor() {
    collectDefaultMetrics({ register: this.registry });
  }

  /** A gauge that is read at each scrape. */
  watch(name: string, help: string, read: () => Promise<number> | number): void {
    const gauge: Gauge = new Gauge({ ...this.#named(name, help), collect: async () => gauge.set(await read()) });
  }

  #named(name: string, help: string): { name: string; help: string; registers: Registry[] } {
    return { name: `lineage_guard_${name}`, help, registers: [this.registry] };
  }
}
