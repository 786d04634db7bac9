const reducedMotion = matchMedia('(prefers-reduced-motion: reduce)');
/** On a slow machine a movement takes longer, and does not jump to its end. */
const LONGEST_FRAME_MILLISECONDS = 300;

export const between = (from: number, to: number, share: number): number => from + (to - from) * share;
export const easeOut = (share: number): number => 1 - (1 - share) ** 3;

/** A function that asks for `draw` to be called before the next frame, once however often it is asked. */
export function oncePerFrame(draw: () => void): () => void {
  let queued = false;
  return () => {
    if (queued) return;
    queued = true;
    requestAnimationFrame(() => {
      queued = false;
      draw();
    });
  };
}

/** Plays one movement at a time. */
export class Player {
  private frame = 0;

  /** Calls `draw` now and on each frame, with a share that rises to 1. Where motion is unwanted, only with 1. */
  play(milliseconds: number, draw: (share: number) => void): void {
    cancelAnimationFrame(this.frame);
    let [share, last] = [reducedMotion.matches || milliseconds === 0 ? 1 : 0, performance.now()];
    const step = (): void => {
      draw(share);
      if (share === 1) return;
      this.frame = requestAnimationFrame(() => {
        const now = performance.now();
        share = Math.min(1, share + Math.min(now - last, LONGEST_FRAME_MILLISECONDS) / milliseconds);
        last = now;
        step();
      });
    };
    step();
  }
}
