// An estimate from tables of windows.
import { meanAndError, REVISION } from '../model/result.js';
import { type Estimate, estimateAtCut, estimateByFormula, type SamplingError } from './estimate.js';
import { type Cut, lightest } from './lightest.js';
import type { Target } from './target.js';
import type { WindowSpan, WindowTable } from './window-table.js';

/**
 * Cells of neighbouring depths share their graphs, so each tells only this much more of the variance than one alone.
 */
const NEW_IN_NEIGHBOUR = 1 / 4;

/**
 * A few graphs give a poor variance. As a share of the squared weight it changes slowly with the depth, and falls as
 * one over the window's size, so it is pooled over the neighbouring depths of every size.
 */
function pooledError({ span, logR }: Cut<WindowSpan>, tables: WindowTable[]): SamplingError {
  let [sum, count, degrees] = [0, 0, 0];
  for (const table of tables) {
    const neighbours = table
      .filter((spans) => spans.length > 0 && Math.abs(spans[0].depth - span.depth) <= 1)
      .flatMap((spans) =>
        spans.includes(span) ? span : (spans.find((each) => each.from <= logR && logR <= each.to) ?? []),
      );
    const spares = neighbours.map((neighbour) => {
      const samples = neighbour.samples(logR);
      const { mean, stderr } = meanAndError(samples);
      const share = (stderr ?? 0) / mean;
      sum += (samples.length - 1) * samples.length * neighbour.windows[0].n * share * share;
      count += samples.length - 1;
      return samples.length - 1;
    });
    if (spares.length > 0)
      degrees += (1 - NEW_IN_NEIGHBOUR) * Math.max(...spares) + NEW_IN_NEIGHBOUR * spares.reduce((a, b) => a + b);
  }
  const vertices = span.samples(logR).length * span.windows[0].n;
  return {
    stderr: count > 0 ? span.weight(logR) * Math.sqrt(sum / count / vertices) : null,
    degrees: Math.floor(degrees),
  };
}

function sizeEffectOf(cut: Cut<WindowSpan>, other: Cut<WindowSpan>, tables: WindowTable[]): Estimate['sizeEffect'] {
  const [one, two] = [cut, other].map((each) => pooledError(each, tables).stderr);
  const stderr = one === null || two === null ? null : Math.sqrt(one * one + two * two);
  return { n: other.span.windows[0].n, change: other.weight - cut.weight, stderr };
}

/** It rests on the largest windows that cover the target, and is compared with the next largest. Null if none does. */
export function estimateFrom(
  target: Target,
  tables: WindowTable[],
  stored: boolean,
  revision: number = REVISION,
): Estimate | null {
  const byFormula = estimateByFormula(target);
  if (byFormula) return { ...byFormula, revision };
  const found = tables.flatMap((table) => lightest(target, table) ?? []);
  // The stored windows reach far enough that a cut at their end will do.
  const usable = found.filter(({ inner }) => stored || inner);
  const [cut, smaller] = usable.map((each): Cut<WindowSpan> | undefined => each.cut);
  if (!cut) return null;
  return {
    ...estimateAtCut(target, 'windows', cut, pooledError(cut, tables)),
    revision,
    gap: cut.span.gap(cut.logR),
    sizeEffect: smaller ? sizeEffectOf(cut, smaller, tables) : null,
    windows: cut.span.windows.map((window) => ({ ...window })),
    stored,
  };
}
