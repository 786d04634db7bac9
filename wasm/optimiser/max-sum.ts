import { at, set } from '../lib/words';
import { reinforceQuads, sendQuads, summarizeQuads } from './lib/message-quads';
import { CEILING, reinforce, reinforced, send, summarize } from './lib/messages';
import { ABSENT_COST, END_ARC, FIRST_ARC, int, REVERSE, ROOT_WEIGHT, WEIGHT } from './lib/search';

/** @threads */
export function maxSum(
  first: i32,
  end: i32,
  depth: i32,
  quads: i32,
  firstVertex: i32,
  pageVertex: i32,
  reinforcement: i32,
  home: u32,
  firstTarget: i32,
  targets: u32,
  vertices: usize,
  arcs: usize,
  messages: usize,
  elsewhere: usize,
  summaries: usize,
  absentBias: usize,
  labels: usize,
): i32 {
  const sentTo = home ? messages : elsewhere;
  let touched = 0;
  for (let v = firstVertex + first; v < firstVertex + end; v++) {
    const vertex = at(vertices, v * 4);
    const firstArc = int(vertex, FIRST_ARC);
    const endArc = int(vertex, END_ARC);
    const row = at(summaries, (v - pageVertex) * quads * 16);
    // WebAssembly has no prefetch. Reading the messages to be rewritten lets their cache misses overlap.
    for (let arc = firstArc; arc < endArc; arc++) {
      const reverse = int(arcs, arc * 3 + REVERSE) - firstTarget;
      touched ^= int(sentTo, select(reverse, 0, u32(reverse) < targets) * quads * 4);
    }
    if (home) {
      const incoming = at(messages, firstArc * quads * 4);
      const absent = int(vertex, ABSENT_COST) + (int(absentBias, v) >> 8);
      const present = ASC_FEATURE_SIMD
        ? summarizeQuads(row, incoming, endArc - firstArc, depth, quads, int(vertex, ROOT_WEIGHT))
        : summarize(row, incoming, endArc - firstArc, depth, quads, int(vertex, ROOT_WEIGHT));
      const least = min(absent, present);
      const label = ASC_FEATURE_SIMD
        ? reinforceQuads(row, quads, least, reinforcement)
        : reinforce(row, quads, least, reinforcement);
      set(labels, v, present < min(absent, CEILING) ? label : depth + 1);
      set(absentBias, v, reinforced(int(absentBias, v), absent - least, reinforcement));
    }
    const absent = min(CEILING, int(vertex, ABSENT_COST) + (int(absentBias, v) >> 8));
    for (let arc = firstArc; arc < endArc; arc++) {
      const reverse = int(arcs, arc * 3 + REVERSE) - firstTarget;
      if (u32(reverse) >= targets) continue;
      const incoming = at(messages, arc * quads * 4);
      const outgoing = at(sentTo, reverse * quads * 4);
      if (ASC_FEATURE_SIMD) sendQuads(row, incoming, outgoing, quads, int(arcs, arc * 3 + WEIGHT), absent);
      else send(row, incoming, outgoing, quads, int(arcs, arc * 3 + WEIGHT), absent);
    }
  }
  return touched;
}
