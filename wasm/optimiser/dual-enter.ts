import { FLOW_BITS, SLOPE_BITS, VALUE_OFFSET } from '../lib/generated/constants';
import { addShared, raiseShared } from '../lib/threads';
import { at, get, set } from '../lib/words';
import { ENTERED, OMITTED_WEIGHT, ROOT_WEIGHT, slopeOf, TOP_PROFIT, valueOf, vertexField } from './lib/dual';

/** @threads */
export function dualEnter(
  first: u32,
  end: u32,
  n: u32,
  step: u32,
  phase: u32,
  centreSize: u32,
  width: i32,
  inverse: u32,
  secondWidth: i32,
  secondInverse: u32,
  vertices: usize,
  values: usize,
  flows: usize,
  totals: usize,
): void {
  const total = at(totals, step * 3);
  const toll = centreSize > 0 ? i32(get(total, TOP_PROFIT)) - VALUE_OFFSET - (width >> 1) : 0;
  const entered = max<u32>(1, get(total, ENTERED));
  let topProfit = 0;
  let slopes: u32 = 0;
  for (let v = first; v < end; v++) {
    const profit = valueOf(get(values, v)) - vertexField(vertices, v, ROOT_WEIGHT);
    const slope = slopeOf(profit - toll, width, inverse);
    if (phase == 0) topProfit = max(topProfit, profit + VALUE_OFFSET);
    else if (phase == 1) slopes += slope;
    else {
      set(flows, v, centreSize > 0 ? ((centreSize * slope) << FLOW_BITS) / entered : slope << (FLOW_BITS - SLOPE_BITS));
      const omittedProfit = valueOf(get(values, n + v)) - vertexField(vertices, v, OMITTED_WEIGHT);
      set(flows, n + v, slopeOf(omittedProfit, secondWidth, secondInverse) << (FLOW_BITS - SLOPE_BITS));
    }
  }
  raiseShared(total, TOP_PROFIT, topProfit);
  addShared(total, ENTERED, slopes);
}
