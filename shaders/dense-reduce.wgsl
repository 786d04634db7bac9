// Finds the lightest edge from each of four consecutive vertices to a level. The level's vertices
// come in increasing order, so neighbours share a tile and a tie goes to the smaller parent.
// Edges whose byte is competitive are queued, so that threads make their second calls together.

struct Job {
  seedLow: u32,
  seedHigh: u32,
  firstTrial: u32,
  keyMask: u32,
  columnOffset: u32,
  columnCount: u32,
}

struct Task {
  slot: u32,
  tileAndRows: u32,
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

const QUEUE_LENGTH = 32u;
const NONE = 0xffffffffu;
const ROWS = vec4u(0u, 1u, 2u, 3u);

fn run(item: u32) {
  let seed = vec2u(job.seedLow, job.seedHigh);
  let task = tasks[item];
  let trial = job.firstTrial + task.slot;
  let rowTile = task.tileAndRows >> 4u;
  let rows = 4u * rowTile + ROWS;
  let isOpen = ((vec4u(task.tileAndRows) >> ROWS) & vec4u(1u)) != vec4u();
  let keyMask = job.keyMask;
  let byteMask = keyMask >> 24u;

  var found = Best(vec4u(NONE), vec4u(NONE));
  if (job.columnOffset != 0u) {
    found = best[item];
  }
  // A byte below its row's limit is competitive. Closed rows have limit 0.
  var limits = select(vec4u(), (found.keys >> vec4u(24u)) + 1u, isOpen);

  var queue: array<vec2u, QUEUE_LENGTH>;
  var index = task.firstColumn + job.columnOffset;
  let end = min(task.endColumn, index + job.columnCount);
  var column = columns[index];
  while (index < end) {
    var queued = 0u;
    while (index < end && queued + 4u <= QUEUE_LENGTH) {
      let columnTile = column >> 2u;
      let tile = drawTile(seed, trial, min(rowTile, columnTile), max(rowTile, columnTile));
      loop {
        let across = tile >> vec4u(8u * (column & 3u));
        let down = vec4u(tile[column & 3u]) >> (8u * ROWS);
        let bytes = select(down, across, rows < vec4u(column)) & vec4u(byteMask);
        if (any(bytes < limits)) {
          limits = min(limits, bytes + 1u);
          queue[queued] = vec2u(column, bytes.x | (bytes.y << 8u) | (bytes.z << 16u) | (bytes.w << 24u));
          queued++;
        }
        index++;
        column = columns[index];
        continuing {
          break if index >= end || column >> 2u != columnTile;
        }
      }
    }

    // Most queued edges have since been beaten on their byte alone, and are skipped.
    var next = 0u;
    var entry = vec2u();
    var waiting = 0u;
    loop {
      for (; waiting == 0u && next < queued; next++) {
        entry = queue[next];
        let competes = ((vec4u(entry.y) >> (8u * ROWS)) & vec4u(0xffu)) < limits;
        waiting = dot(vec4u(competes), vec4u(1u, 2u, 4u, 8u));
      }
      if (waiting == 0u) {
        break;
      }
      let row = firstTrailingBit(waiting);
      waiting &= waiting - 1u;
      let vertex = 4u * rowTile + row;
      let topByte = (entry.y >> (8u * row)) & 0xffu;
      let key = refineKey(seed, trial, min(vertex, entry.x), max(vertex, entry.x), topByte) & keyMask;
      let wins = (ROWS == vec4u(row)) & ((vec4u(key) < found.keys) | (found.parents == vec4u(NONE)));
      found = Best(select(found.keys, vec4u(key), wins), select(found.parents, vec4u(entry.x), wins));
    }
  }
  best[item] = found;
}
