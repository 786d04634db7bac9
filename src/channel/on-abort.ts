const waiting = new Set<{ signal: AbortSignal; act: () => void }>();

function tellAll({ target }: Event): void {
  for (const { signal, act } of waiting) if (signal === target) act();
}

/**
 * Acts when the signal aborts, or now if it has. Returns a function that stops waiting. All share one listener, because
 * every thread's call waits on the same signal, and Node warns of more than ten.
 */
export function onAbort(signal: AbortSignal, act: () => void): () => void {
  const own = { signal, act };
  waiting.add(own);
  signal.addEventListener('abort', tellAll);
  if (signal.aborted) act();
  return () => {
    waiting.delete(own);
    if (![...waiting].some((other) => other.signal === signal)) signal.removeEventListener('abort', tellAll);
  };
}
