/** Where the host may start to hand out memory: past the scratch areas of the other files. */
export function heapStart(): usize {
  return __heap_base;
}
