import { createHash } from 'node:crypto';
import { inflateRawSync } from 'node:zlib';
import { type Call, ok, refuse, type Reply } from './http.ts';
import { nextId } from './repository.ts';

export interface Artifact {
  id: number;
  run: string;
  name: string;
  expiresAt?: string;
  blocks: Map<string, Buffer>;
  zip?: Buffer;
  /** Set once it is finalised. */
  files?: Record<string, Buffer>;
}

/** Reads a zip from its central directory. */
function unzip(zip: Buffer): Record<string, Buffer> {
  const files: Record<string, Buffer> = {};
  let entry = zip.readUInt32LE(zip.lastIndexOf('PK\x05\x06') + 16);
  while (zip.readUInt32LE(entry) === 0x02014b50) {
    const [name = 0, extra = 0, comment = 0] = [28, 30, 32].map((offset) => zip.readUInt16LE(entry + offset));
    const header = zip.readUInt32LE(entry + 42);
    const start = header + 30 + zip.readUInt16LE(header + 26) + zip.readUInt16LE(header + 28);
    const data = zip.subarray(start, start + zip.readUInt32LE(entry + 20));
    files[zip.toString('utf8', entry + 46, entry + 46 + name)] = zip.readUInt16LE(entry + 10)
      ? inflateRawSync(data)
      : data;
    entry += 46 + name + extra + comment;
  }
  return files;
}

/** The Actions results service, and the blob store behind it. */
export class Artifacts {
  readonly all: Artifact[] = [];

  handle({ route, url, body }: Call): Reply | undefined {
    const run = body?.workflow_run_backend_id;
    const named = this.all.find((one) => one.run === run && one.name === body?.name);
    if (route.endsWith('ArtifactService/CreateArtifact')) {
      if (named) return ok({ code: 'already_exists', msg: 'an artifact with this name already exists' }, 409);
      const id = nextId();
      this.all.push({ id, run, name: body.name, expiresAt: body.expires_at, blocks: new Map() });
      return ok({ ok: true, signed_upload_url: `${url.origin}/blobs/artifacts/${id}?sig=signed` });
    }
    if (route.endsWith('ArtifactService/FinalizeArtifact')) {
      const zip = named?.zip ?? refuse(404, 'nothing was uploaded');
      const hash = `sha256:${createHash('sha256').update(zip).digest('hex')}`;
      if (body.hash !== hash || Number(body.size) !== zip.length) refuse(400, 'wrong hash or size');
      named!.files = unzip(zip);
      return ok({ ok: true, artifact_id: String(named!.id) });
    }
    const artifact = this.all.find(({ id }) => route === `PUT /blobs/artifacts/${id}`);
    if (!artifact) return undefined;
    if (url.searchParams.get('comp') === 'block') artifact.blocks.set(url.searchParams.get('blockid')!, body);
    else {
      const ids = [...String(body).matchAll(/<Latest>(.*?)<\/Latest>/g)];
      artifact.zip = Buffer.concat(ids.map(([, id]) => artifact.blocks.get(id!)!));
    }
    return { status: 201 };
  }
}
