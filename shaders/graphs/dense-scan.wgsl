// Lists the dense graph's edges in a range of keys. An item is one row of tiles within one block of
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
@group(0) @binding(2) var<storage, read> slots: array<u32>;
@group(0) @binding(3) var<storage, read_write> edges: array<Edge>;
@group(0) @binding(4) var<storage, read_write> counts: array<atomic<u32>>;

const QUEUE_LENGTH = 64u;

// Short blocks of columns are paired with long ones, so that the triangle makes a full rectangle.
fn rowAndBlock(index: u32) -> vec2u {
  let pairRows = (job.blocks + 1u) * job.span;
  let block = index / pairRows;
  let row = index % pairRows;
  let shortRows = (block + 1u) * job.span;
  return select(vec2u(row - shortRows, job.blocks - 1u - block), vec2u(row, block), row < shortRows);
}

fn run(item: u32) {
  let fields = job;
  let seed = vec2u(fields.seedLow, fields.seedHigh);
  let slot = slots[item / fields.itemsPerTrial];
  let trial = fields.firstTrial + slot;
  let n = fields.n;
  let place = rowAndBlock(item % fields.itemsPerTrial);
  let rowTile = place.x;
  let endTile = min((place.y + 1u) * fields.span, (n + 3u) / 4u);
  let limit = ((fields.highKey | ~fields.keyMask) >> 24u) + 1u;
  let headroom = vec4u((128u - min(limit, 128u)) * EACH_BYTE);
  let forced = select(0u, ALL_FLAGS, limit > 128u);

  let keys = tileKeys(seed, trial);
  let rowShare = lowShare(keys, rowTile);

  var queue: array<u32, QUEUE_LENGTH + 1u>;
  var columnTile = max(rowTile, place.y * fields.span);
  // Loops test at their end: SwiftShader runs the body of a `while` once more than needed.
  loop {
    var queued = 0u;
    loop {
      let tiles = finishTiles(keys, rowShare ^ highShare(keys, columnTile), rowShare ^ highShare(keys, columnTile + 1u));
      queue[min(queued, QUEUE_LENGTH)] = columnTile;
      queued += u32((columnTile < endTile) & ((flagsInAnyWord(tiles[0], headroom) | forced) != 0u));
      queue[min(queued, QUEUE_LENGTH)] = columnTile + 1u;
      queued += u32((columnTile + 1u < endTile) & ((flagsInAnyWord(tiles[1], headroom) | forced) != 0u));
      columnTile += 2u;
      continuing {
        break if columnTile >= endTile;
      }
    }
    // Stopping on a full queue would make each tile wait for the last, so an overflow goes back instead.
    if (queued > QUEUE_LENGTH) {
      queued = QUEUE_LENGTH;
      columnTile = queue[QUEUE_LENGTH - 1u] + 1u;
    }
    loop {
      if (queued == 0u) {
        break;
      }
      queued--;
      let hitTile = queue[queued];
      let tile = drawTile(seed, trial, rowTile, hitTile);
      var bits = packFlags(flagBelow(tile, headroom) | vec4u(forced));
      loop {
        let bit = lowestBit(bits);
        let low = 4u * rowTile + (bit & 3u);
        let high = 4u * hitTile + (bit >> 3u);
        let key = refineKey(seed, trial, low, high, byteAt(tile, bit)) & fields.keyMask;
        if ((low < high) & (high < n) & (key >= fields.lowKey) & (key <= fields.highKey)) {
          // The count runs past the capacity, to report overflow.
          let id = atomicAdd(&counts[0], 1u);
          if (id < fields.capacity) {
            edges[id] = Edge(slot * n + low, slot * n + high, key);
          }
        }
        bits &= bits - 1u;
        continuing {
          break if bits == 0u;
        }
      }
      continuing {
        break if queued == 0u;
      }
    }
    continuing {
      break if columnTile >= endTile;
    }
  }
}
