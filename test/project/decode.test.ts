import { expect, test } from 'vitest';
import { decodeText } from '../../src/project/files/decode.js';

const CLEAN = '-- Zoë’s €5 café\nSELECT "größe"\nFROM t;\n';
const utf16 = (text: string) => Buffer.from(text, 'utf16le');

test.each([
  ['UTF-8', Buffer.from(CLEAN)],
  ['a byte-order mark', Buffer.from(`\ufeff${CLEAN}`)],
  ['two marks', Buffer.from(`\ufeff\ufeff${CLEAN}`)],
  ['the marks of joined files', Buffer.from(CLEAN.replace('SELECT', '\ufeffSELECT'))],
  ['UTF-16LE', utf16(`\ufeff${CLEAN}`)],
  ['UTF-16BE', utf16(`\ufeff${CLEAN}`).swap16()],
  ['UTF-16LE with no mark', utf16(CLEAN)],
  ['UTF-16BE with no mark', utf16(CLEAN).swap16()],
  ['Windows-1252', Buffer.from(CLEAN.replace('’', '\x92').replace('€', '\x80'), 'latin1')],
  [
    'UTF-8 with one Windows-1252 byte',
    Buffer.from(Buffer.from(CLEAN).toString('latin1').replace('\xc3\xa9', '\xe9'), 'latin1'),
  ],
  ['CRLF', Buffer.from(CLEAN.replaceAll('\n', '\r\n'))],
  ['CR', Buffer.from(CLEAN.replaceAll('\n', '\r'))],
  ['no-break spaces', Buffer.from(CLEAN.replaceAll(' ', '\u00a0'))],
  ["DOS's end mark", Buffer.from(`${CLEAN}\x1a`)],
])('%s', (_, bytes) => {
  expect(decodeText(bytes)).toEqual({ text: CLEAN });
});

test('an empty file, and a mark alone', () => {
  for (const bytes of [[], [0xef, 0xbb, 0xbf], [0xff, 0xfe]])
    expect(decodeText(new Uint8Array(bytes))).toEqual({ text: '' });
});

test('UTF-16 that is mostly Chinese', () => {
  const text = `-- ${'客户的电子邮件地址和电话号码'.repeat(20)}\nSELECT 1`;
  expect(decodeText(utf16(`\ufeff${text}`))).toEqual({ text });
});

test('a no-break space alone in quotes is kept', () => {
  expect(decodeText(Buffer.from("replace(a,\u00a0'\u00a0', '')"))).toEqual({ text: "replace(a, '\u00a0', '')" });
});

test.each([
  ['a database file', Buffer.from('SQLite format 3\0\x10\0\x01\x01'), 'binary'],
  ['UTF-32', Buffer.from([0xff, 0xfe, 0, 0, 0x53, 0, 0, 0]), 'encoding other than'],
  [
    'ASCII appended to UTF-16',
    Buffer.concat([utf16('\ufeffSELECT 1;\n'), Buffer.from('CREATE TABLE leak AS SELECT email FROM u;\n')]),
    'mixes UTF-16',
  ],
  [
    'an LFS pointer',
    Buffer.from(`version https://git-lfs.github.com/spec/v1\r\noid sha256:${'a'.repeat(64)}\r\nsize 9\r\n`),
    'LFS',
  ],
])('%s is refused', (_, bytes, reason) => {
  expect(decodeText(bytes)).toEqual({ refusal: expect.stringContaining(reason) });
});
