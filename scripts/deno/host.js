// Runs in Deno, in a browser's place: it loads the page's script, and answers calls that come as lines of JSON.
import { createInterface } from 'node:readline';

globalThis.window = globalThis;
await import(new URL('../../dist/page.js', import.meta.url));

createInterface({ input: process.stdin })
  .on('line', async (line) => {
    const { id, name, values } = JSON.parse(line);
    console.log(JSON.stringify({ id, answer: await window.hoptree[name](...values) }));
  })
  .on('close', () => process.exit());
