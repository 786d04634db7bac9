// Connects the parts of the page, and decides when each starts its work.
import { element, inView } from './dom.js';
import { connectLaboratory } from './laboratory/laboratory.js';
import { fromQuery } from './laboratory/settings.js';
import { connectCliff } from './story/cliff.js';
import { connectDozen } from './story/dozen.js';
import { connectHuge } from './story/huge.js';
import { connectOwnGraph } from './story/own-graph.js';
import { connectThousands } from './story/thousands.js';

type Start = () => Promise<void>;

/** Starts the work of a part when it comes into view, unless the returned function or the visitor has done so. */
function whenSeen(id: string, start: Start): Start {
  let started: Promise<void> | undefined;
  const once = (): Promise<void> => (started ??= element(id).dataset.state ? Promise.resolve() : start());
  void inView(element(id)).then(once);
  return once;
}

const link = fromQuery(location.search);
const laboratory = whenSeen('laboratory', connectLaboratory(link));
const story = [
  whenSeen('thousands', connectThousands()),
  whenSeen('cliff', connectCliff()),
  whenSeen('huge', connectHuge()),
  whenSeen('own', connectOwnGraph()),
];

/** One at a time, so that the first screen has the machine to itself. */
async function startInTurn(parts: Start[]): Promise<void> {
  for (const start of parts) await start();
}

void startInTurn(link.hasSettings ? [laboratory] : [...story, laboratory]);
// Last, so that a worker starts up meanwhile.
connectDozen();
if (link.hasSettings && !location.hash) element('laboratory').scrollIntoView();
