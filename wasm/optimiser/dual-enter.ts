import { FLOW_BITS, SLOPE_BITS, VALUE_OFFSET } from '../lib/generated/constants';
import { addShared, raiseShared } from '../lib/threads';
import { at, get, set } from '../lib/words';
import { ENTERED, OMITTED_WEIGHT, ROOT_WEIGHT, slopeOf, TOP_PROFIT, valueOf, vertexField } from './lib/dual';

function profitOf(vertices: usize, evenValues: usize, v: u32): i32 {
  return valueOf(get(evenValues, v)) - vertexField(vertices, v, ROOT_WEIGHT);
}

function tollOf(total: usize, width: i32): i32 {
  return i32(get(total, TOP_PROFIT)) - VALUE_OFFSET - (width >> 1);
}

/** @threads */
export function dualTop(first: u32, end: u32, step: u32, vertices: usize, evenValues: usize, totals: usize): void {
  let topProfit = 0;
  for (let v = first; v < end; v++) topProfit = max(topProfit, profitOf(vertices, evenValues, v) + VALUE_OFFSET);
  raiseShared(at(totals, step * 3), TOP_PROFIT, topProfit);
}

/** @threads */
export function dualShares(
  first: u32,
  end: u32,
  step: u32,
  width: i32,
  inverse: u32,
  vertices: usize,
  evenValues: usize,
  totals: usize,
): void {
  const total = at(totals, step * 3);
  const toll = tollOf(total, width);
  let slopes: u32 = 0;
  for (let v = first; v < end; v++) slopes += slopeOf(profitOf(vertices, evenValues, v) - toll, width, inverse);
  addShared(total, ENTERED, slopes);
}

/** @threads */
export function dualEnter(
  first: u32,
  end: u32,
  step: u32,
  centreSize: u32,
  width: i32,
  inverse: u32,
  secondWidth: i32,
  secondInverse: u32,
  vertices: usize,
  evenValues: usize,
  oddValues: usize,
  evenFlows: usize,
  oddFlows: usize,
  totals: usize,
): void {
  const total = at(totals, step * 3);
  const toll = centreSize > 0 ? tollOf(total, width) : 0;
  const entered = max<u32>(1, get(total, ENTERED));
  for (let v = first; v < end; v++) {
    const slope = slopeOf(profitOf(vertices, evenValues, v) - toll, width, inverse);
    set(
      evenFlows,
      v,
      centreSize > 0 ? ((centreSize * slope) << FLOW_BITS) / entered : slope << (FLOW_BITS - SLOPE_BITS),
    );
    const omittedProfit = valueOf(get(oddValues, v)) - vertexField(vertices, v, OMITTED_WEIGHT);
    set(oddFlows, v, slopeOf(omittedProfit, secondWidth, secondInverse) << (FLOW_BITS - SLOPE_BITS));
  }
}
