// Finds the lightest edge, up to highKey, from each vertex of an open quad to a share of a level. A quad has
// several threads, its lanes, so that a dispatch is wide; dense-gather.wgsl combines them. A lane takes its
// columns over several passes, so that a thread is short.
// import lib/entry, lib/hits, lib/philox, lib/dense-keys, lib/byte-flags, lib/quads

struct Job {
  seedLow: u32,
  seedHigh: u32,
  firstTrial: u32,
  keyMask: u32,
  wordsPerTrial: u32,
  highKey: u32,
  mostRows: u32,
  lanes: u32,
  passes: u32,
  passNumber: u32,
  // If set, a vertex sees only the edges after its key and parent in `floors`.
  hasFloors: u32,
}

@group(0) @binding(1) var<uniform> job: Job;
@group(0) @binding(2) var<storage, read> rowQuads: array<u32>;
@group(0) @binding(3) var<storage, read> columns: array<u32>;
@group(0) @binding(4) var<storage, read_write> best: array<Best>;
@group(0) @binding(5) var<storage, read> floors: array<Best>;

const BYTE_ONES = vec4u(1u, 1u << 8u, 1u << 16u, 1u << 24u);

// Which of a tile's words and bytes belong to a quad's vertices.
struct Side {
  words: vec4u,
  bytes: u32,
}

fn sideOf(quad: u32) -> Side {
  let words = select(vec4u(), vec4u(ALL_FLAGS), (vec4u(quad) & MEMBER_BITS) != vec4u());
  let bytes = words & (BYTE_ONES * 0x80u);
  return Side(words, bytes.x | bytes.y | bytes.z | bytes.w);
}

// The rows' limits as headroom, for rows that are words and for rows that are bytes.
struct Limits {
  asWords: vec4u,
  asBytes: u32,
  forced: u32,
}

fn limitsOf(keys: vec4u, rows: Side, keyMask: u32) -> Limits {
  let limits = select(vec4u(), ((keys | vec4u(~keyMask)) >> vec4u(24u)) + 1u, rows.words != vec4u());
  let headroom = 128u - min(limits, vec4u(128u));
  return Limits(headroom * EACH_BYTE, dot(headroom, BYTE_ONES), select(0u, ALL_FLAGS, any(limits > vec4u(128u))));
}

// An edge's smaller end picks the word. A tile on the diagonal holds both cases.
fn competitive(tile: vec4u, rowTile: u32, rows: Side, limits: Limits, columnQuad: u32) -> vec4u {
  let columnTile = columnQuad & TILE_BITS;
  let members = sideOf(columnQuad);
  let rowsAsWords = rows.words & vec4u(select(0u, members.bytes, rowTile <= columnTile));
  let rowsAsBytes = members.words & vec4u(select(0u, rows.bytes, rowTile >= columnTile));
  let below = flagBelow(tile, select(vec4u(limits.asBytes), limits.asWords, rowTile < columnTile));
  return (below | vec4u(select(limits.forced, ALL_FLAGS, rowTile == columnTile))) & (rowsAsWords | rowsAsBytes);
}

// Whether a tile before the row's own may hold a better edge. There the rows are bytes.
fn promisingBefore(tile: vec4u, limits: Limits, columnQuad: u32) -> bool {
  let members = select(vec4u(0xffffffffu), tile, (vec4u(columnQuad) & MEMBER_BITS) != vec4u());
  return (flagsInAnyWord(members, vec4u(limits.asBytes)) | limits.forced) != 0u;
}

// The same for a later tile, where the rows are words.
fn promisingAfter(tile: vec4u, limits: Limits, columnQuad: u32) -> bool {
  return ((flagsInAnyWord(tile, limits.asWords) & sideOf(columnQuad).bytes) | limits.forced) != 0u;
}

// A bit for each of up to 32 columns whose tile may hold a better edge.
fn promising(
  keys: TileKeys, rowTile: u32, rowAsLow: vec4u, rowAsHigh: vec4u, limits: Limits, first: u32, end: u32,
) -> u32 {
  var hits = 0u;
  var bit = 1u;
  var index = first;
  var quad = columns[index];
  // Loops test at their end: SwiftShader runs the body of a `while` once more than needed.
  if ((quad & TILE_BITS) < rowTile) {
    loop {
      let next = columns[index + 1u];
      let paired = (index + 1u < end) & ((next & TILE_BITS) < rowTile);
      let firstTile = lowShare(keys, quad & TILE_BITS) ^ rowAsHigh;
      let tiles = finishTiles(keys, firstTile, lowShare(keys, next & TILE_BITS) ^ rowAsHigh);
      hits |= select(0u, bit, promisingBefore(tiles[0], limits, quad));
      hits |= select(0u, bit + bit, promisingBefore(tiles[1], limits, next) & paired);
      bit *= select(2u, 4u, paired);
      index += 1u + u32(paired);
      quad = columns[index];
      continuing {
        break if (index >= end) | ((quad & TILE_BITS) >= rowTile);
      }
    }
  }
  if (index < end) {
    hits |= select(0u, bit, (quad & TILE_BITS) == rowTile);
    loop {
      quad = columns[index];
      let next = columns[index + 1u];
      let firstTile = rowAsLow ^ highShare(keys, quad & TILE_BITS);
      let tiles = finishTiles(keys, firstTile, rowAsLow ^ highShare(keys, next & TILE_BITS));
      hits |= select(0u, bit, promisingAfter(tiles[0], limits, quad));
      hits |= select(0u, bit + bit, promisingAfter(tiles[1], limits, next) & (index + 1u < end));
      bit *= 4u;
      index += 2u;
      continuing {
        break if index >= end;
      }
    }
  }
  return hits;
}

fn run(item: u32) {
  let fields = job;
  let laneInBatch = item / fields.mostRows;
  let row = item - laneInBatch * fields.mostRows;
  let slot = laneInBatch / fields.lanes;
  let start = listStart(slot, fields.wordsPerTrial);
  if (row >= rowQuads[start]) {
    return;
  }
  let seed = vec2u(fields.seedLow, fields.seedHigh);
  let trial = fields.firstTrial + slot;
  let rowQuad = rowQuads[start + 1u + row];
  let rowTile = rowQuad & TILE_BITS;
  let rows = sideOf(rowQuad);
  let share = (laneInBatch - slot * fields.lanes) * fields.passes + fields.passNumber;
  let perShare = columns[start] / (fields.lanes * fields.passes);
  let longerShares = columns[start] - perShare * fields.lanes * fields.passes;
  let first = start + 1u + share * perShare + min(share, longerShares);
  let end = first + perShare + u32(share < longerShares);
  var found = Best(vec4u(fields.highKey), vec4u(NO_PARENT));
  if (fields.passNumber != 0u) {
    found = best[item];
  }
  var floor = Best();
  if (fields.hasFloors != 0u) {
    floor = floors[8u * fields.wordsPerTrial * slot + rowTile];
  }
  let keys = tileKeys(seed, trial);
  let rowAsLow = lowShare(keys, rowTile);
  let rowAsHigh = highShare(keys, rowTile);

  var index = first;
  if (index < end) {
    loop {
      // A high limit falls fast, so it is looked at again sooner.
      let limits = limitsOf(found.keys, rows, fields.keyMask);
      let pause = min(end, index + select(MOST_HITS, 4u, limits.forced != 0u));
      var hits = noHits(index);
      loop {
        hits = withWord(hits, promising(keys, rowTile, rowAsLow, rowAsHigh, limits, index, min(pause, index + 32u)));
        index = min(pause, index + 32u);
        continuing {
          break if index >= pause;
        }
      }
      if (anyHit(hits)) {
        loop {
          let columnQuad = columns[takeHit(&hits)];
          let lowTile = min(rowTile, columnQuad & TILE_BITS);
          let highTile = max(rowTile, columnQuad & TILE_BITS);
          let tile = drawTile(seed, trial, lowTile, highTile);
          var cells = packFlags(competitive(tile, rowTile, rows, limits, columnQuad));
          loop {
            let cell = lowestBit(cells);
            let low = 4u * lowTile + (cell & 3u);
            let high = 4u * highTile + (cell >> 3u);
            let key = vec4u(refineKey(seed, trial, low, high, byteAt(tile, cell)) & fields.keyMask);
            let vertices = 4u * rowTile + vec4u(0u, 1u, 2u, 3u);
            let parent = select(vec4u(low), vec4u(high), vertices == vec4u(low));
            let isEnd = ((vertices == vec4u(low)) | (vertices == vec4u(high))) & (rows.words != vec4u());
            let isAfterFloor = (key > floor.keys) | ((key == floor.keys) & (parent > floor.parents));
            let allowed = vec4(fields.hasFloors == 0u) | isAfterFloor;
            found = lighter(found, Best(key, parent), isEnd & allowed & vec4((low < high) & (cells != 0u)));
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
        break if index >= end;
      }
    }
  }
  best[item] = found;
}
