// Each option or command that a message suggests is pasted into a shell, as it stands.
import { execFile, spawnSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { delimiter, dirname } from 'node:path';
import { promisify } from 'node:util';
import { expect, test } from 'vitest';
import { CLI, hoptree, hoptreeJson, useScratchFolder } from '../support/cli.js';
import { PYTHON } from '../support/python.js';

const scratch = useScratchFolder();
const env = { ...process.env, PATH: dirname(PYTHON) + delimiter + process.env.PATH };
const shell = (command) => promisify(execFile)('sh', ['-c', command], { cwd: scratch(), env });
const OPTION = String.raw`--(?:directed|maximise|[a-z-]+ (?:'(?:[^']|'\\'')*'|"[^"]*"|[^\s;]*[^\s;.,]))`;
const HINT = new RegExp(`${OPTION}(?: ${OPTION})*`, 'g');

/** Each file, and the weight that each of its hints leads to. */
test.each([
  ['from,to,price in $,"time, `net`"\na,b,1,2\nb,c,3,4\n', [4, 6]],
  ["from,to,Bob's cost,their cost\na,b,1,2\nb,c,3,4\n", [6]],
  ['from,to,2019,2020\na,b,1,2\nb,c,3,4\n', [4, 6]],
  ["a b {'$t, s': 1, \"it's!\": 2}\n", [1, 2]],
  ['start,end,source,target,weight\n8,9,1,2,5\n9,7,2,3,6\n', [11]],
  ['u,v,key\n1,2,3\n2,3,4\n', [7]],
  ['u,v,weight\n1,2,1,5\n2,3,2,5\n', [3]],
  ['4 3 2\n1 2 10\n2 3 20\n2 4 30\n', [60]],
  ['1,2,1\n2,5,5\n3,2,5\n', [7, 2]],
  ['9,1,2,5,0\n9,2,3,6,0\n', [5, 1]],
  ['X,Y,Z\n0,3,4\n3,0,4\n4,4,0\n', [Math.sqrt(18) + Math.sqrt(33)]],
  ['x,y\n0.5,100\n1.5,100\n', [111.194927]],
  ['7,a,b,52.5,1.5,80\n9,c,d,53.5,1.5,95\n', [111.194927]],
  ['id,name,x,y\n7,A,0,0\n8,B,3,4\n', [5]],
  ['u,v,w\n1,2,3\n2.0,1,3\n2,3,1\n', [7]],
  ['u,v,w\na,b,1\n#c,a,2\n', [3]],
  ['a\tb\t1,234\n', [1234, 1.234]],
  ['a pp b\nb pp c\n', [2]],
  ['Id,Label\n1,Ann\n', [1]],
  [',a,b,c\na,0,0,2\nb,0,0,3\nc,2,3,0\n', [2]],
  [Buffer.from('u,v,w\nZürich,Bern,2\n', 'latin1'), [2]],
])('the hints for %j work', async (input, weights) => {
  writeFileSync(scratch('graph'), input);
  const { stderr } = await hoptree('solve', { input });
  const found = [];
  for (const hint of stderr.match(HINT) ?? []) {
    const { stdout } = await shell(`"${process.execPath}" "${CLI}" solve graph --json ${hint}`);
    found.push(JSON.parse(stdout).weight);
  }
  expect(found, stderr).toEqual(weights.map((weight) => expect.closeTo(weight, 5)));
});

const lacksPython = spawnSync('python3', ['-c', 'import networkx, pandas, pydot'], { env }).status !== 0;
const GML_EDGES = 'edge [ source 1 target 2 value 4 ]\nedge [ source 2 target 3 value 1 ]\n]';
const gml = (label) => `graph [\n${[1, 2, 3].map((id) => `node [ id ${id} ${label(id)} ]\n`).join('')}${GML_EDGES}`;
const LINKS = '[{"source": "a", "target": "b", "weight": 4}, {"source": "b", "target": "c", "weight": 1}]';

test
  .skipIf(lacksPython)
  .each([
    gml(() => ''),
    gml(() => 'label "same"'),
    gml((id) => `label "n${id}"`),
    '*Vertices 3\n1 "a"\n2 "b"\n3 "c"\n*Edges\n1 2 4\n2 3 1\n',
    'graph G {\na -- b [weight=4];\nb -- c [weight=1];\n}\n',
    '<?xml version="1.0"?><gexf xmlns="http://www.gexf.net/1.2draft" version="1.2"><graph><nodes><node id="a"/>' +
      '<node id="b"/></nodes><edges><edge id="0" source="a" target="b" weight="5"/></edges></graph></gexf>',
    `{"nodes": [], "links": ${LINKS}}`,
    LINKS,
  ])('the conversion of %j works (needs Python with NetworkX, pandas and pydot)', async (content) => {
  const path = scratch("Bob's $graph");
  writeFileSync(path, content);
  await shell(/python3 .*/.exec((await hoptree(['solve', path])).stderr)[0]);
  expect((await hoptreeJson(['solve', `${path}.csv`])).weight).toBe(5);
});
