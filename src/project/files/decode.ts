export type Decoded = { readonly text: string } | { readonly refusal: string };

/** Bytes 0x80 to 0x9F. Some Node releases decode `windows-1252` as Latin-1, which has controls there. */
const WINDOWS_1252 = '€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ';
const LFS_POINTER = /^version https:\/\/git-lfs\.github\.com\/spec\/v1\n(?:ext-.*\n)*oid sha256:/;
const SNIFFED_BYTES = 4096;

/** Turns a file, as any editor saved it, into text with `\n` line ends and plain spaces. */
export function decodeText(bytes: Uint8Array): Decoded {
  const raw = charactersOf(bytes);
  if (raw.includes('\0'))
    return { refusal: 'it is a binary file, or in an encoding other than UTF-8, UTF-16 or Windows-1252' };
  const text = tidy(raw);
  if (LFS_POINTER.test(text)) return { refusal: 'it is a Git LFS pointer, so its content is not in git' };
  return { text };
}

function charactersOf(bytes: Uint8Array): string {
  const utf16 = utf16Order(bytes);
  if (utf16) return new TextDecoder(utf16).decode(bytes);
  const markedAsUtf8 = bytes[0] === 0xef && bytes[1] === 0xbb && bytes[2] === 0xbf;
  try {
    return new TextDecoder('utf-8', { fatal: !markedAsUtf8 }).decode(bytes);
  } catch {
    return Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length)
      .toString('latin1')
      .replace(/[\x80-\x9f]/g, (byte) => WINDOWS_1252.charAt(byte.charCodeAt(0) - 0x80));
  }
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
