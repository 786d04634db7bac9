// Finds the dense graph's edges in a range of keys. An item is one row of tiles within one block of
// columns. Tiles with a competitive byte are queued, so that threads make their second calls together.

struct Job {
  seedLow: u32,
  seedHigh: u32,
  firstTrial: u32,
  keyMask: u32,
  n: u32,
  lowKey: u32,
  highKey: u32,
  capacity: u32,
  itemsPerTrial: u32,
  span: u32,
  blocks: u32,
}

@group(0) @binding(1) var<uniform> job: Job;
@group(0) @binding(2) var<storage, read> trials: array<vec2u>;
@group(0) @binding(3) var<storage, read_write> links: array<atomic<u32>>;
@group(0) @binding(4) var<storage, read_write> edges: array<Edge>;
@group(0) @binding(5) var<storage, read_write> roots: array<vec2u>;
@group(0) @binding(6) var<storage, read_write> counts: array<atomic<u32>>;

const QUEUE_LENGTH = 32u;
const EACH_BYTE = 0x01010101u;

// Bit 8 * column + row is set where the byte may be at most `highByte`: exactly so below 128.
fn competitiveBits(tile: vec4u, highByte: u32) -> u32 {
  let carries = (tile & vec4u(0x7fu * EACH_BYTE)) + (127u - min(highByte, 127u)) * EACH_BYTE;
  let above = (carries | tile) & vec4u(select(0u, 0x80u * EACH_BYTE, highByte < 128u));
  return ((above.x >> 7u) | (above.y >> 6u) | (above.z >> 5u) | (above.w >> 4u)) ^ (0x0fu * EACH_BYTE);
}

// Short blocks of columns are paired with long ones, so that the triangle makes a full rectangle.
fn rowAndBlock(index: u32) -> vec2u {
  let pairRows = (job.blocks + 1u) * job.span;
  let block = index / pairRows;
  let row = index % pairRows;
  let shortRows = (block + 1u) * job.span;
  return select(vec2u(row - shortRows, job.blocks - 1u - block), vec2u(row, block), row < shortRows);
}

fn run(item: u32) {
  let seed = vec2u(job.seedLow, job.seedHigh);
  let slot = trials[item / job.itemsPerTrial].x;
  let trial = job.firstTrial + slot;
  let n = job.n;
  let place = rowAndBlock(item % job.itemsPerTrial);
  let rowTile = place.x;
  let endTile = min((place.y + 1u) * job.span, (n + 3u) / 4u);
  let highByte = (job.highKey | ~job.keyMask) >> 24u;

  var queue: array<vec2u, QUEUE_LENGTH>;
  var columnTile = max(rowTile, place.y * job.span);
  while (columnTile < endTile) {
    var queued = 0u;
    for (; columnTile < endTile && queued < QUEUE_LENGTH; columnTile++) {
      let bits = competitiveBits(drawTile(seed, trial, rowTile, columnTile), highByte);
      if (bits != 0u) {
        queue[queued] = vec2u(columnTile, bits);
        queued++;
      }
    }
    for (var next = 0u; next < queued; next++) {
      let entry = queue[next];
      // At large n only a zero byte competes, and the tile need not be drawn again.
      var tile = vec4u();
      for (var again = highByte; again != 0u; again = 0u) {
        tile = drawTile(seed, trial, rowTile, entry.x);
      }
      for (var bits = entry.y; bits != 0u; bits &= bits - 1u) {
        let bit = firstTrailingBit(bits);
        let low = 4u * rowTile + (bit & 3u);
        let high = 4u * entry.x + (bit >> 3u);
        let key = refineKey(seed, trial, low, high, (tile[bit & 3u] >> (bit & 24u)) & 0xffu) & job.keyMask;
        if (low < high && high < n && key >= job.lowKey && key <= job.highKey) {
          appendIfCrossing(Edge(slot * n + low, slot * n + high, key));
        }
      }
    }
  }
}
