import { createServer } from 'vite';
import { twins } from '../scripts/build-twins.js';
import { here } from './measure.js';

// It listens on no port, and watches no file.
const vite = await createServer({
  root: here('..'),
  configFile: false,
  plugins: [twins],
  server: { middlewareMode: true, ws: false, watch: null },
  optimizeDeps: { noDiscovery: true },
});

/** A module of the source, for a script that needs more than the library exports. */
export const fromSource = (path) => vite.ssrLoadModule(`/src/${path}.ts`);
