import { test } from 'vitest';
import { expectAgreement } from '../support/agreement.js';
import { useEngines } from '../support/engines.js';

const engines = useEngines();

test.each([
  { n: 9001, depth: 4 },
  { n: 1_000_003 },
  { n: 1_100_001, diameter: 33, tree: 'spliced' },
  { n: 2_500_001, diameter: 9 },
  { n: 2_500_001, depth: 3, terminals: 1000 },
])('GPU and CPU agree bit for bit where work is cut into chunks: %j', (problem) => expectAgreement(engines, problem));
