// How each command or program in the manual is tested. The first rule that matches counts, and none is a failure.
//   as:     gives what is run in its place. With no `as` and no `by`, it runs as it is written.
//   by:     the file that runs it, and words that must still be in that file.
//   needs:  a shell test. Where it fails, the example is skipped and says so.
//   tables: the heads of the tables that it prints must be on the page.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { PYTHON } from '../support/python.js';
import { dataPath } from '../support/shared-data.js';
import { ROOT } from './pages.js';

const { scripts } = JSON.parse(readFileSync(join(ROOT, 'package.json'), 'utf8'));
const INSTALLS = 'test/node/package.slow.test.js';
const DENO = ['test/node/library.deno.test.js', "the manual's example gives the CPU's weight"];
const SWIFTSHADER = '/usr/lib/chromium/vk_swiftshader_icd.json';

const quickly = (line) => `cd "${ROOT}" && ${line} --quick`;

/** Stands in for Slurm with an array of two tasks, on a small grid. */
function asTwoTasks(line) {
  const script = line.replace(/^sbatch( --\S+)* /, '').replace(/--n \S+/, '--n 100');
  const variables = 'SLURM_ARRAY_TASK_ID=$task SLURM_ARRAY_TASK_COUNT=2';
  return `for task in 0 1; do ${variables} bash ${script} --trials 2; done`;
}

const RULES = [
  { match: /^npm (test|run (test:slow|test:deno|lint))$/, by: (line) => ['.ci/run', line] },
  { match: /^npm (pack|install)$/, by: () => [INSTALLS, 'npm pack works first in a clone'] },
  { match: /^npm install git\+file:\S+$/, by: () => [INSTALLS, 'from a git URL, the command runs'] },
  { match: /^npm install --global \S+\.tgz$/, by: () => [INSTALLS, 'its tarball installs locally and globally'] },
  { match: /^(npm run|hoptree) demo$/, by: () => ['test/demo/demo.test.js', "start('demo')"] },
  {
    match: /^hoptree bench( --quick| --json)*$/,
    by: () => ['test/cli/bench.slow.test.js', 'bench measures every part'],
  },
  {
    match: /^hoptree reproduce --preset smoke --html \S+$/,
    by: () => ['test/experiments/reproduce.test.js', 'checks every claim, writes the page'],
  },
  { match: /^deno run /, by: () => DENO },
  { match: /^import .*backend: 'gpu'.*device\.adapter/s, page: 'docs/devices.md', by: () => DENO },
  { match: /^npx hoptree /, page: 'README.md', by: () => [INSTALLS, "so does each of the README's lines"] },

  // The installs' test runs its first trials on WebGPU. Its numbers are the same on the CPU, and come sooner.
  { match: /^npm start$/, as: () => scripts.start.replace('node bin/hoptree.js', 'hoptree').replace('gpu', 'cpu') },
  { match: /^npx hoptree /, as: (line) => line.replace('npx ', '') },
  { match: /^sbatch /, as: asTwoTasks },
  { match: /^node bench\/networks\.js prizes$/, as: quickly, needs: `test -d "${dataPath('prizes')}"` },
  {
    match: /^node bench\/geometry\.js (geometric|steiner)$/,
    as: quickly,
    tables: true,
    needs: `test -d "${dataPath('geometric')}" && command -v g++`,
  },
  { match: /^node bench\/threads\.js /, as: quickly, tables: true, needs: 'command -v g++' },
  { match: /^node bench\/device\.js /, as: quickly },
  { match: /^node bench\/registers\.js$/, as: quickly, needs: 'command -v spirv-as && test -d /usr/include/vulkan' },
  { match: /^node bench\/compare\.js /, as: quickly, tables: true, needs: `${PYTHON} -c "import scipy"` },
  { match: /^node bench\/(best|estimate|geometry|open-problems|spliced)\.js /, as: quickly, tables: true },
  {
    match: /^python3 /,
    as: (line) => line.replace('python3', PYTHON),
    needs: `${PYTHON} -c "import networkx, pandas"`,
  },
  { match: /^rsvg-convert /, needs: 'command -v rsvg-convert' },
  {
    match: /^import .* from 'webgpu';/s,
    before: 'npm install --prefix .. --no-save --prefer-offline --no-audit webgpu@0.6.2',
    env: { VK_ICD_FILENAMES: SWIFTSHADER },
    needs: `test -f ${SWIFTSHADER}`,
  },

  { match: /^(hoptree|import) / },
];

export const ruleFor = (step, path) => RULES.find(({ match, page = path }) => page === path && match.test(step));
