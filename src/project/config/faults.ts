import type { $ZodIssue } from 'zod/v4/core';
import { nearest, suggestChoice } from '../nearest.js';
import type { Yaml, YamlPath } from '../yaml.js';
import type { ConfigFault } from './error.js';
import { KEYS } from './schema.js';

const EXPECTED = new Map([
  ['array', 'a list, such as [a, b]'],
  ['string', 'text; put it in quotes'],
  ['object', 'a mapping of keys to values'],
  ['record', 'a mapping of keys to values'],
]);

/** Words what the schema found, with its line and how to mend it. */
export function describeIssue(issue: $ZodIssue, yaml: Yaml): ConfigFault[] {
  const path = issue.path as YamlPath;
  const where = path.filter((part) => typeof part === 'string').join('.');
  if (issue.code !== 'unrecognized_keys') return [{ line: yaml.lineOf(path), message: wrongValue(issue, where) }];
  return issue.keys.map((key) => ({
    line: yaml.lineOf([...path, key]),
    message: `Unknown key "${key}"${where && ` under "${where}"`}. ${rightKey(key, where)}`,
  }));
}

function rightKey(key: string, where: string): string {
  const siblings = KEYS.get(where) ?? [];
  if (nearest(key, siblings).length === 0) {
    for (const [home, keys] of KEYS) {
      const [guess] = nearest(key.slice(key.lastIndexOf('.') + 1), keys);
      if (guess) return `Did you mean "${guess}", ${home ? `under "${home}"` : 'at the top level'}?`;
    }
  }
  return suggestChoice(key, siblings);
}

function wrongValue(issue: $ZodIssue, where: string): string {
  const key = where ? `"${where}"` : 'The config';
  const subject = typeof issue.path.at(-1) === 'number' ? `An item of ${key}` : key;
  switch (issue.code) {
    case 'invalid_type':
      if (issue.input === undefined) return `${subject} is missing.`;
      return `${subject} must be ${EXPECTED.get(issue.expected) ?? issue.expected}.`;
    case 'invalid_value': {
      const given = JSON.stringify(issue.input).slice(0, 80);
      return `Unknown ${where} value ${given}. ${suggestChoice(given.replaceAll('"', ''), issue.values.map(String))}`;
    }
    case 'too_small':
      return `${subject} is empty.`;
    case 'too_big':
      return `${subject} is longer than ${issue.maximum} characters.`;
    default:
      return `${subject} ${issue.message}.`;
  }
}
