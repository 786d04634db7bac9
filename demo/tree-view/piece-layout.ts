// Lays a spliced tree out flat, with each piece in a bubble of its own.
import { type Bubble, discLayout, type Layout, spread, walk } from './layout.js';
import type { Tree } from 'hoptree';

interface Piece extends Bubble {
  x: number;
  y: number;
  /** From its head down. */
  members: number[];
  above: Piece | null;
}

/** The share of the unit disc that the bubbles cover. */
const FILL = 0.6;
const GAP = 0.006;
const NUDGES = 24;

/** A part of a tree, numbered by its place in `members`. */
function subtree<Member>(members: Member[], parentOf: (member: Member) => Member | null): Tree {
  const numbers = new Map<Member | null, number>(members.map((member, i) => [member, i]));
  const parent = Int32Array.from(members, (member) => numbers.get(parentOf(member)) ?? -1);
  return { parent, weight: new Float64Array(members.length) };
}

/** The root's piece comes first. */
function piecesOf(tree: Tree, order: number[]): Piece[] {
  const heads = new Set([0, ...(tree.representatives ?? [])]);
  const pieceOf: Piece[] = [];
  for (const v of order) {
    const above = pieceOf[tree.parent[v]] ?? null;
    pieceOf[v] = heads.has(v) ? { head: v, radius: 0, x: 0, y: 0, members: [], above } : above;
    pieceOf[v].members.push(v);
  }
  return order.filter((v) => heads.has(v)).map((v) => pieceOf[v]);
}

/** Each level of the splice gets a ring with room for its pieces, and each piece stays in its parent's wedge. */
function scatter(pieces: Piece[], vertices: number): void {
  const { positions, level, depth } = discLayout(subtree(pieces, (piece) => piece.above));
  const shares = new Float64Array(depth + 1);
  pieces.forEach(({ members }, i) => (shares[level[i]] += members.length / vertices));
  const inside = shares.map((_, ring) => shares.slice(0, ring).reduce((sum, share) => sum + share, 0));
  pieces.forEach((piece, i) => {
    const scale = i === 0 ? 0 : Math.sqrt(inside[level[i]] + shares[level[i]] * spread(piece.head)) / level[i];
    piece.radius = Math.sqrt((FILL * piece.members.length) / vertices);
    [piece.x, piece.y] = [scale * positions[3 * i], scale * positions[3 * i + 1]];
  });
}

function nudgeApart(pieces: Piece[]): void {
  const widest = Math.max(...pieces.map(({ radius }) => radius));
  pieces.sort((a, b) => a.x - b.x);
  pieces.forEach((a, i) => {
    for (let j = i + 1; j < pieces.length && pieces[j].x - a.x < a.radius + widest + GAP; j++) {
      const b = pieces[j];
      const [dx, dy] = [b.x - a.x, b.y - a.y];
      const push = ((a.radius + b.radius + GAP) / Math.sqrt(dx * dx + dy * dy) - 1) / 2;
      if (push > 0 && push < Infinity)
        [a.x, a.y, b.x, b.y] = [a.x - push * dx, a.y - push * dy, b.x + push * dx, b.y + push * dy];
    }
  });
}

export function pieceLayout(tree: Tree): Layout {
  const { order, level } = walk(tree, -1);
  const pieces = piecesOf(tree, order);
  scatter(pieces, order.length);
  for (let round = 0; round < NUDGES; round++) nudgeApart(pieces);
  const positions = new Float32Array(3 * level.length);
  for (const { members, x, y, radius } of pieces) {
    const own = discLayout(subtree(members, (v) => tree.parent[v]));
    const scale = (0.88 * radius) / Math.max(1, own.depth);
    members.forEach((v, i) =>
      positions.set([x + scale * own.positions[3 * i], y + scale * own.positions[3 * i + 1]], 3 * v),
    );
  }
  return { positions, level, depth: level[order.at(-1)!], bubbles: pieces };
}
