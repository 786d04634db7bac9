// Finds the lightest edge from each of four consecutive vertices to a level. Tiles with a byte that
// could beat a row's best are queued, so that threads make their second calls together.
// A "quad" is a tile's number, with a flag in each of the top four bits for the vertices that take part.

struct Job {
  seedLow: u32,
  seedHigh: u32,
  firstTrial: u32,
  keyMask: u32,
  columnOffset: u32,
  columnCount: u32,
  hasFloors: u32,
}

struct Task {
  slot: u32,
  rowQuad: u32,
  firstColumn: u32,
  endColumn: u32,
}

struct Best {
  keys: vec4u,
  parents: vec4u,
}

@group(0) @binding(1) var<uniform> job: Job;
@group(0) @binding(2) var<storage, read> tasks: array<Task>;
@group(0) @binding(3) var<storage, read> columns: array<u32>;
@group(0) @binding(4) var<storage, read_write> best: array<Best>;
@group(0) @binding(5) var<storage, read> floors: array<Best>;

const QUEUE_LENGTH = 32u;
const NONE = 0xffffffffu;
const TILE_BITS = 0x0fffffffu;
const MEMBER_BITS = vec4u(1u << 28u, 1u << 29u, 1u << 30u, 1u << 31u);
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
  let members = select(vec4u(NONE), tile, (vec4u(columnQuad) & MEMBER_BITS) != vec4u());
  return (flagsInAnyWord(members, vec4u(limits.asBytes)) | limits.forced) != 0u;
}

// The same for a later tile, where the rows are words.
fn promisingAfter(tile: vec4u, limits: Limits, columnQuad: u32) -> bool {
  return ((flagsInAnyWord(tile, limits.asWords) & sideOf(columnQuad).bytes) | limits.forced) != 0u;
}

fn run(item: u32) {
  let fields = job;
  let seed = vec2u(fields.seedLow, fields.seedHigh);
  let task = tasks[item];
  let trial = fields.firstTrial + task.slot;
  let rowTile = task.rowQuad & TILE_BITS;
  let rows = sideOf(task.rowQuad);
  let first = task.firstColumn + fields.columnOffset;
  let end = min(task.endColumn, first + fields.columnCount);
  var found = Best(vec4u(NONE), vec4u(NONE));
  if (fields.columnOffset != 0u) {
    found = best[item];
  }
  var floor = Best();
  if (fields.hasFloors != 0u) {
    floor = floors[item];
  }
  if (first >= end) {
    return;
  }

  let keys = tileKeys(seed, trial);
  let rowAsLow = lowShare(keys, rowTile);
  let rowAsHigh = highShare(keys, rowTile);

  var queue: array<u32, QUEUE_LENGTH + 1u>;
  var index = first;
  loop {
    // Limits fall fast at first, so the stretches between second calls start short and grow.
    let limits = limitsOf(found.keys, rows, fields.keyMask);
    let pause = min(end, index + 2u * (index - task.firstColumn) + 2u);
    var queued = 0u;
    var columnQuad = columns[index];
    while ((index < pause) & ((columnQuad & TILE_BITS) < rowTile)) {
      let next = columns[index + 1u];
      let paired = (index + 1u < pause) & ((next & TILE_BITS) < rowTile);
      let tiles = finishTiles(keys, lowShare(keys, columnQuad & TILE_BITS) ^ rowAsHigh, lowShare(keys, next & TILE_BITS) ^ rowAsHigh);
      queue[min(queued, QUEUE_LENGTH)] = index;
      queued += u32(promisingBefore(tiles[0], limits, columnQuad));
      queue[min(queued, QUEUE_LENGTH)] = index + 1u;
      queued += u32(promisingBefore(tiles[1], limits, next) & paired);
      index += 1u + u32(paired);
      columnQuad = columns[index];
    }
    while (index < pause) {
      let next = columns[index + 1u];
      let paired = index + 1u < pause;
      let tiles = finishTiles(keys, rowAsLow ^ highShare(keys, columnQuad & TILE_BITS), rowAsLow ^ highShare(keys, next & TILE_BITS));
      queue[min(queued, QUEUE_LENGTH)] = index;
      queued += u32(promisingAfter(tiles[0], limits, columnQuad) | ((columnQuad & TILE_BITS) == rowTile));
      queue[min(queued, QUEUE_LENGTH)] = index + 1u;
      queued += u32(promisingAfter(tiles[1], limits, next) & paired);
      index += 1u + u32(paired);
      columnQuad = columns[index];
    }
    // Stopping on a full queue would make each tile wait for the last, so an overflow goes back instead.
    if (queued > QUEUE_LENGTH) {
      queued = QUEUE_LENGTH;
      index = queue[QUEUE_LENGTH - 1u] + 1u;
    }
    loop {
      if (queued == 0u) {
        break;
      }
      queued--;
      columnQuad = columns[queue[queued]];
      let lowTile = min(rowTile, columnQuad & TILE_BITS);
      let highTile = max(rowTile, columnQuad & TILE_BITS);
      let tile = drawTile(seed, trial, lowTile, highTile);
      var bits = packFlags(competitive(tile, rowTile, rows, limits, columnQuad));
      loop {
        let bit = lowestBit(bits);
        let low = 4u * lowTile + (bit & 3u);
        let high = 4u * highTile + (bit >> 3u);
        let key = vec4u(refineKey(seed, trial, low, high, byteAt(tile, bit)) & fields.keyMask);
        let vertices = 4u * rowTile + vec4u(0u, 1u, 2u, 3u);
        let parent = select(vec4u(low), vec4u(high), vertices == vec4u(low));
        let isEnd = ((vertices == vec4u(low)) | (vertices == vec4u(high))) & (rows.words != vec4u()) & vec4((low < high) & (bits != 0u));
        let allowed = vec4(fields.hasFloors == 0u) | (key > floor.keys) | ((key == floor.keys) & (parent > floor.parents));
        let wins = isEnd & allowed & ((key < found.keys) | ((key == found.keys) & (parent < found.parents)));
        found = Best(select(found.keys, key, wins), select(found.parents, parent, wins));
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
      break if index >= end;
    }
  }
  best[item] = found;
}
