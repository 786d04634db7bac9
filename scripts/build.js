import { chmodSync, rmSync, writeFileSync } from 'node:fs';
import { build } from 'vite';
import { buildJobs } from './build-jobs.js';
import { buildTypes } from './build-types.js';
import { sourceDigest, STAMP } from './sources.js';

// A test runner sets this, and the build must not depend on who asks for it.
process.env.NODE_ENV = 'production';

const digest = sourceDigest();
buildJobs();
rmSync('dist', { recursive: true, force: true });
for (const mode of ['library', 'page', 'node', 'demo']) await build({ mode, logLevel: 'warn' });
chmodSync('dist/cli.js', 0o755);
buildTypes();
writeFileSync(STAMP, digest);
