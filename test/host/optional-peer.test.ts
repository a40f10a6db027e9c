import { createRequire } from 'node:module';
import { describe, expect, it } from 'vitest';
import { loadPeer } from '../../src/host/optional-peer.js';
import { UsageError } from '../../src/project/usage-error.js';

const loading = (name: string) => async () => createRequire(import.meta.url)(name);

describe('an optional peer', () => {
  it('is handed over when it is installed', async () => {
    expect(await loadPeer('Reading YAML', ['yaml'], loading('yaml'))).toHaveProperty('parse');
  });

  it('names the install command when it is not', async () => {
    const error = await loadPeer('Flying', ['absent-wings', 'absent-tail'], loading('absent-tail')).catch((e) => e);
    expect(error).toBeInstanceOf(UsageError);
    expect(error.message).toMatch(/^Flying needs .*`npm install absent-wings absent-tail`/);
  });

  it('keeps its own error when something that it needs is missing', async () => {
    await expect(loadPeer('Reading YAML', ['yaml'], loading('absent-part'))).rejects.toThrow(
      /Cannot find module 'absent-part'/,
    );
  });
});
