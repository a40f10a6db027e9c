import { generateKeyPairSync, type KeyPairKeyObjectResult, verify } from 'node:crypto';
import fs from 'node:fs';
import { refuse } from './http.ts';

export const APP_ID = 4242;
export const APP_SLUG = 'acme-lineage';

/** The App's tokens can do what the manifest asks for, and no more. */
export const MANIFEST = JSON.parse(fs.readFileSync(new URL('../../../app-manifest.json', import.meta.url), 'utf8'));

let keys: KeyPairKeyObjectResult | undefined;
const appKeys = () => (keys ??= generateKeyPairSync('rsa', { modulusLength: 2048 }));

/** In the form in which GitHub hands it out. */
export const appPrivateKey = () => appKeys().privateKey.export({ type: 'pkcs1', format: 'pem' }).toString();

export function checkJwt(authorization = ''): void {
  const [header = '', claims = '', signature = ''] = authorization.replace(/^bearer /i, '').split('.');
  const signed = Buffer.from(`${header}.${claims}`);
  if (!verify('sha256', signed, appKeys().publicKey, Buffer.from(signature, 'base64url'))) {
    refuse(401, 'A JSON web token could not be decoded');
  }
  const { iss, iat, exp } = JSON.parse(Buffer.from(claims, 'base64url').toString());
  const now = Date.now() / 1000;
  if (Number(iss) !== APP_ID) refuse(401, 'Integration not found');
  if (iat > now || exp < now || exp > now + 600) refuse(401, 'The token is not valid at this time');
}
