import fs from 'node:fs';

/** The examples of the library's page as one program, in which each `value; // => expected` is an assertion. */
export function examplesProgram() {
  const page = fs.readFileSync('docs/library.md', 'utf8');
  const code = [...page.matchAll(/^```ts\n(.*?)^```$/gms)].map(([, block]) => block).join('\n');
  const program = code.replace(/^(\S.*); \/\/ => (.*)$/gm, 'check($1, $2);');
  if (program.includes('// =>')) throw new Error('An example has a `// =>` that is not beside a one-line statement.');
  return { program, checks: code.split('// =>').length - 1 };
}
