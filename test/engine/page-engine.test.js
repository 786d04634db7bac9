import { expect, test } from 'vitest';
import { PageEngine } from '../../src/node/page-engine.js';

/** An engine whose page runs `play` for each job, and then ends it. */
function engineWith(play) {
  const server = { receiver: null };
  const host = {
    death: new Promise(() => {}),
    async call(name, jobNumber) {
      if (name !== 'start') return;
      play(jobNumber, (number, progress) =>
        host.onProgress(JSON.stringify({ jobNumber: number, event: { progress } })),
      );
      server.receiver.ended({ value: {} });
    },
  };
  return new PageEngine({}, host, server);
}

test("a job's late progress is not taken for the next job's", async () => {
  let earlier;
  const engine = engineWith((jobNumber, tell) => {
    if (earlier !== undefined) tell(earlier, 0.9);
    tell((earlier = jobNumber), 0.1);
  });
  const heard = [];
  for (let job = 0; job < 2; job++) await engine.execute({}, { progress: (done) => heard.push(done) });
  expect(heard).toEqual([0.1, 0.1]);
});

test('a listener that throws fails its job', async () => {
  const error = new Error('no more');
  const progress = () => {
    throw error;
  };
  await expect(engineWith((jobNumber, tell) => tell(jobNumber, 0.5)).execute({}, { progress })).rejects.toBe(error);
});
