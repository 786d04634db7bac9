const MILLISECONDS_BETWEEN_YIELDS = 25;

let yieldedAt = performance.now();

/** Says that the event loop has just run, as it does during a wait for a GPU. */
export function noteYield(): void {
  yieldedAt = performance.now();
}

/** Lets the event loop run, unless it has just done so. A message, not a timer: background tabs slow their timers. */
export async function yieldNowAndThen(): Promise<void> {
  if (performance.now() - yieldedAt < MILLISECONDS_BETWEEN_YIELDS) return;
  const { port1, port2 } = new MessageChannel();
  await new Promise((resolve) => {
    port1.onmessage = resolve;
    port2.postMessage(null);
  });
  port1.close();
  noteYield();
}
