// Lists the dense graph's edges in a range of keys. An item is one row of tiles within one block of columns.
// import lib/append-edges, lib/hits, lib/philox, lib/dense-keys, lib/byte-flags, lib/listing

struct Job {
  seedLow: u32,
  seedHigh: u32,
  firstTrial: u32,
  keyMask: u32,
  n: u32,
  lowKey: u32,
  highKey: u32,
  capacity: u32,
  latestMark: u32,
  itemsPerTrial: u32,
  span: u32,
  blocks: u32,
}

@group(0) @binding(1) var<uniform> job: Job;
@group(0) @binding(2) var<storage, read_write> status: ListingStatus;
@group(0) @binding(3) var<storage, read_write> edges: array<Edge>;

// Short blocks of columns are paired with long ones, so that the triangle makes a full rectangle.
fn rowAndBlock(index: u32) -> vec2u {
  let pairRows = (job.blocks + 1u) * job.span;
  let block = index / pairRows;
  let row = index - block * pairRows;
  let shortRows = (block + 1u) * job.span;
  return select(vec2u(row - shortRows, job.blocks - 1u - block), vec2u(row, block), row < shortRows);
}

// A bit for each of up to 32 tiles that has a competitive byte.
fn promising(keys: TileKeys, rowShare: vec4u, headroom: vec4u, firstTile: u32, count: u32) -> u32 {
  var word = 0u;
  var bit = 1u;
  var tile = firstTile;
  loop {
    let tiles = finishTiles(keys, rowShare ^ highShare(keys, tile), rowShare ^ highShare(keys, tile + 1u));
    word |= select(0u, bit, flagsInAnyWord(tiles[0], headroom) != 0u);
    word |= select(0u, bit + bit, flagsInAnyWord(tiles[1], headroom) != 0u);
    bit *= 4u;
    tile += 2u;
    continuing {
      break if tile >= firstTile + count;
    }
  }
  return word & lowBits(count);
}

fn run(item: u32) {
  let fields = job;
  let seed = vec2u(fields.seedLow, fields.seedHigh);
  let slot = item / fields.itemsPerTrial;
  let trial = fields.firstTrial + slot;
  let n = fields.n;
  let place = rowAndBlock(item - slot * fields.itemsPerTrial);
  let rowTile = place.x;
  let endTile = min((place.y + 1u) * fields.span, (n + 3u) / 4u);
  var columnTile = max(rowTile, place.y * fields.span);
  if ((columnTile >= endTile) | !wantsEdges(slot, fields.latestMark)) {
    return;
  }
  let limit = ((fields.highKey | ~fields.keyMask) >> 24u) + 1u;
  let headroom = vec4u((128u - min(limit, 128u)) * EACH_BYTE);
  let forced = select(0u, 0xffffffffu, limit > 128u);
  let keys = tileKeys(seed, trial);
  let rowShare = lowShare(keys, rowTile);

  // Loops test at their end: SwiftShader runs the body of a `while` once more than needed.
  loop {
    var hits = noHits(columnTile);
    let pause = min(endTile, columnTile + MOST_HITS);
    loop {
      let count = min(32u, pause - columnTile);
      hits = withWord(hits, promising(keys, rowShare, headroom, columnTile, count) | (lowBits(count) & forced));
      columnTile += count;
      continuing {
        break if columnTile >= pause;
      }
    }
    if (anyHit(hits)) {
      loop {
        let hitTile = takeHit(&hits);
        let tile = drawTile(seed, trial, rowTile, hitTile);
        var cells = packFlags(flagBelow(tile, headroom) | vec4u(forced & ALL_FLAGS));
        loop {
          let cell = lowestBit(cells);
          let low = 4u * rowTile + (cell & 3u);
          let high = 4u * hitTile + (cell >> 3u);
          let key = refineKey(seed, trial, low, high, byteAt(tile, cell)) & fields.keyMask;
          if ((low < high) & (high < n) & (key >= fields.lowKey) & (key <= fields.highKey)) {
            append(Edge(slot * n + low, slot * n + high, key));
          }
          cells &= cells - 1u;
          continuing {
            break if cells == 0u;
          }
        }
        continuing {
          break if !anyHit(hits);
        }
      }
    }
    continuing {
      break if columnTile >= endTile;
    }
  }
}
