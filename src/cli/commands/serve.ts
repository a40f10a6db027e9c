import type { Command } from 'commander';
import { describeSettings, readSettings } from '../../app/settings.js';

export function define(command: Command): void {
  command
    .description('Run the GitHub App: receive webhooks, review pull requests and publish checks.')
    .addHelpText('after', `\nSettings, from the environment:\n${describeSettings()}`)
    .action(async () => {
      const settings = readSettings(process.env);
      await (await import('../../app/serve.js')).serve(settings);
    });
}
