import fs from 'node:fs';
import path from 'node:path';
import { type Command, InvalidArgumentError, Option } from 'commander';
import type { AgentOptions } from '../api/ask/model.js';
import type { LanguageModel } from '../host/language-model.js';
import { openAiModel } from '../host/openai-client.js';
import { UsageError } from '../project/usage-error.js';
import type { ReadingFlags } from './reading-options.js';

export interface ModelFlags {
  readonly modelUrl?: string;
  readonly model?: string;
  readonly modelTimeout?: number;
  readonly contextBudget?: number;
}

/** A model comes only from these flags and variables. A config file, which a pull request can edit, names none. */
export function addModelOptions(command: Command): Command {
  const url =
    'an OpenAI-compatible endpoint, such as http://localhost:11434/v1; its key goes in LINEAGE_GUARD_MODEL_KEY';
  return command
    .addOption(new Option('--model-url <url>', url).env('LINEAGE_GUARD_MODEL_URL'))
    .addOption(new Option('--model <name>', 'the model to use there').env('LINEAGE_GUARD_MODEL'))
    .option('--model-timeout <seconds>', 'how long one request may take (default: 120)', wholeNumber);
}

export function addAgentOptions(command: Command): Command {
  const help = 'the most schema text in one prompt (default: 12000)';
  return addModelOptions(command).option('--context-budget <characters>', help, wholeNumber);
}

export function wholeNumber(text: string): number {
  if (!/^[1-9]\d{0,5}$/.test(text)) throw new InvalidArgumentError('Give a whole number from 1 to 999999.');
  return Number(text);
}

export function modelOf({ modelUrl: url, model, modelTimeout }: ModelFlags): LanguageModel | undefined {
  if (!url && !model) return undefined;
  if (!url || !model) throw new UsageError('--model-url and --model go together. There is no default for either.');
  return openAiModel({
    url,
    model,
    apiKey: process.env.LINEAGE_GUARD_MODEL_KEY,
    timeoutMs: modelTimeout && modelTimeout * 1000,
  });
}

/** A review covers the given paths and no more, in the repository that holds them. */
export function agentOptionsOf(given: readonly string[], flags: ModelFlags & ReadingFlags): AgentOptions {
  const paths = (given.length > 0 ? given : ['.']).map((typed) => path.resolve(typed));
  let cwd = paths[0] as string;
  while (!fs.statSync(cwd, { throwIfNoEntry: false })?.isDirectory()) cwd = path.dirname(cwd);
  const configFile = flags.config && path.resolve(flags.config);
  return {
    model: modelOf(flags),
    contextBudget: flags.contextBudget,
    repository: { cwd, paths, configFile, dialect: flags.dialect, variables: flags.var },
  };
}
