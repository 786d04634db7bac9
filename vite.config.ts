import { builtinModules } from 'node:module';
import { fileURLToPath } from 'node:url';
import type { UserConfig } from 'vite';
import { defineConfig } from 'vitest/config';
import manifest from './package.json' with { type: 'json' };
import { twins } from './scripts/build-twins.js';

const packages = [...Object.keys({ ...manifest.dependencies, ...manifest.optionalDependencies }), ...builtinModules];
const isExternal = (id: string): boolean =>
  id.startsWith('node:') || packages.some((name) => id === name || id.startsWith(`${name}/`));

function bundle(entry: Record<string, string>, external: (id: string) => boolean = isExternal): UserConfig {
  return {
    build: {
      target: 'es2022',
      minify: false,
      emptyOutDir: false,
      lib: { entry, formats: ['es'] },
      rollupOptions: { external, output: { chunkFileNames: 'chunks/[name]-[hash].js' } },
    },
  };
}

/** One for each `--mode`. The browser's files are built alone, so they share no chunk with Node's. */
const BUILDS: Record<string, UserConfig> = {
  library: bundle({ index: 'src/index.ts' }),
  page: bundle({ page: 'src/node/page.ts' }, () => false),
  node: bundle({
    node: 'src/node/index.ts',
    cli: 'src/cli/main.ts',
    worker: 'src/node/worker.ts',
    helper: 'src/node/helper.ts',
  }),
  demo: {
    root: 'demo',
    base: './',
    build: { target: 'es2022', outDir: '../dist/demo', emptyOutDir: true, license: { fileName: 'licenses.md' } },
  },
};

export default defineConfig(({ mode }) => ({
  ...BUILDS[mode],
  plugins: [twins],
  worker: { format: 'es', plugins: () => [twins] },
  resolve: { alias: { hoptree: fileURLToPath(new URL('src/index.ts', import.meta.url)) } },
  test: {
    include: ['test/**/*.test.js'],
    globalSetup: 'test/support/build.js',
    reporters: 'dot',
    testTimeout: 180_000,
    hookTimeout: 180_000,
    // A software adapter already uses every core. The npm scripts run two files at once, as most tests use none.
    fileParallelism: false,
  },
}));
