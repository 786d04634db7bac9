#!/usr/bin/env node
// The `hoptree` command. npx can link only a file that exists, and a fresh clone has no dist/ yet.
import { existsSync } from 'node:fs';

// The published package comes built, and has no scripts/.
const preparation = new URL('../scripts/prepare.js', import.meta.url);
if (existsSync(preparation)) await import(preparation);
await import('../dist/cli.js');
