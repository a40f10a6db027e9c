import { isUtf8 } from 'node:buffer';

export type Decoded = { readonly text: string } | { readonly refusal: string };

/** Bytes 0x80 to 0x9F. Some Node releases decode `windows-1252` as Latin-1, which has controls there. */
const WINDOWS_1252 = '€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ';
const LFS_POINTER = /^version https:\/\/git-lfs\.github\.com\/spec\/v1\n(?:ext-.*\n)*oid sha256:/;
const SNIFFED_BYTES = 4096;
const ASCII_RUN = /[\t\n\r -~]{32}/;
const UTF8_OR_HIGH_BYTE = /[\xc2-\xdf][\x80-\xbf]|[\xe0-\xef][\x80-\xbf]{2}|[\xf0-\xf4][\x80-\xbf]{3}|[\x80-\x9f]/g;

/** Turns a file, as any editor saved it, into text with `\n` line ends and plain spaces. */
export function decodeText(bytes: Uint8Array): Decoded {
  const utf16 = utf16Order(bytes);
  // Read as UTF-16, appended ASCII would turn into Chinese, and its statements would go unseen.
  if (utf16 && ASCII_RUN.test(latin1(bytes)))
    return { refusal: 'it mixes UTF-16 with another encoding; save it as UTF-8' };
  const raw = utf16 ? new TextDecoder(utf16).decode(bytes) : eightBitText(bytes);
  if (raw.includes('\0'))
    return { refusal: 'it is a binary file, or in an encoding other than UTF-8, UTF-16 or Windows-1252' };
  const text = tidy(raw);
  if (LFS_POINTER.test(text)) return { refusal: 'it is a Git LFS pointer, so its content is not in git' };
  return { text };
}

/** UTF-8, with each byte that is not UTF-8 read as Windows-1252: one stray byte must not respell the other names. */
function eightBitText(bytes: Uint8Array): string {
  if (isUtf8(bytes)) return new TextDecoder().decode(bytes);
  return latin1(bytes).replace(UTF8_OR_HIGH_BYTE, (found) =>
    found.length > 1 ? Buffer.from(found, 'latin1').toString() : WINDOWS_1252.charAt(found.charCodeAt(0) - 0x80),
  );
}

function latin1(bytes: Uint8Array): string {
  return Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length).toString('latin1');
}

/** With no byte-order mark, UTF-16 shows as a zero in every other byte, since code is mostly ASCII. */
function utf16Order(bytes: Uint8Array): 'utf-16le' | 'utf-16be' | undefined {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return 'utf-16le';
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return 'utf-16be';
  const sample = bytes.subarray(0, SNIFFED_BYTES);
  if (bytes.length % 2 === 1 || !sample.includes(0)) return undefined;
  const zerosAt = (parity: number): number => sample.filter((byte, at) => byte === 0 && at % 2 === parity).length;
  const [even, odd] = [zerosAt(0), zerosAt(1)];
  if (Math.max(even, odd) < sample.length / 4 || Math.min(even, odd) > sample.length / 20) return undefined;
  return odd > even ? 'utf-16le' : 'utf-16be';
}

function tidy(raw: string): string {
  let text = raw.includes('\r') ? raw.replace(/\r\n?/g, '\n') : raw;
  if (/[\u00a0\u2007\u202f\ufeff]/.test(text)) {
    // Joined files keep their marks. A no-break space alone in quotes is meant, as in replace(name, '…', ' ').
    text = text
      .replace(/^\ufeff+/gm, '')
      .replace(/'[\u00a0\u2007\u202f]'|[\u00a0\u2007\u202f]/g, (found) => (found.length > 1 ? found : ' '));
  }
  return text.endsWith('\x1a') ? text.slice(0, -1) : text;
}
