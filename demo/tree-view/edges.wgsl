// Draws each edge as a thin strip with soft sides. WebGPU's own lines are always one pixel wide.

struct View {
  viewProjection: mat4x4f,
  pixels: vec2f,
  pixelRatio: f32,
}

struct Edge {
  @location(0) start: vec3f,
  @location(1) end: vec3f,
  @location(2) width: f32,
  @location(3) colour: vec4f,
}

struct Corner {
  @builtin(position) position: vec4f,
  @location(0) @interpolate(flat) colour: vec4f,
  @location(1) @interpolate(flat) reach: f32,
  @location(2) @interpolate(linear) across: f32,
}

@group(0) @binding(0) var<uniform> view: View;

@vertex
fn corner(@builtin(vertex_index) index: u32, edge: Edge) -> Corner {
  let start = view.viewProjection * vec4f(edge.start, 1.0);
  let end = view.viewProjection * vec4f(edge.end, 1.0);
  let along = normalize((end.xy / end.w - start.xy / start.w) * view.pixels + vec2f(1e-4, 0.0));
  let reach = 0.5 * edge.width * view.pixelRatio + 0.5;
  let across = select(-reach, reach, (index & 1u) == 1u);
  // An edge of no length is a vertex, drawn as a square.
  let overhang = select(0.0, select(-reach, reach, index >= 2u), all(edge.start == edge.end));
  let offset = 2.0 * (vec2f(-along.y, along.x) * across + along * overhang) / view.pixels;
  let tip = select(start, end, index >= 2u);
  return Corner(tip + vec4f(offset * tip.w, 0.0, 0.0), edge.colour, reach, across);
}

@fragment
fn shade(corner: Corner) -> @location(0) vec4f {
  let alpha = corner.colour.a * saturate(corner.reach - abs(corner.across));
  return vec4f(corner.colour.rgb * alpha, alpha);
}
