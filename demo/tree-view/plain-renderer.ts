import type { Mat4 } from 'wgpu-matrix';
import { drawStrokes, freshPen, type Projection } from './pen.js';
import type { Strokes } from './strokes.js';

/** Draws trees side by side, each in its own share of the canvas. */
export interface Renderer {
  readonly canvas: HTMLCanvasElement;
  load(trees: Strokes[]): void;
  /** Draws the first tree down to `lastLevel`, and any other whole. */
  draw(viewFor: (aspect: number) => Mat4, lastLevel: number): void;
}

/** A large tree fills in over several frames, so that turning it stays smooth. */
const STROKES_PER_FRAME = 8000;

export function strokesShown({ upTo }: Pick<Strokes, 'upTo'>, index: number, lastLevel: number): number {
  return upTo[Math.min(index === 0 ? lastLevel : Infinity, upTo.length - 1)];
}

function perspective(view: Mat4, left: number, width: number, height: number): Projection {
  return (x, y, z) => {
    const row = (i: number): number => view[i] * x + view[4 + i] * y + view[8 + i] * z + view[12 + i];
    const depth = row(2) > 0 ? row(3) : NaN;
    return [left + (width * (1 + row(0) / depth)) / 2, (height * (1 - row(1) / depth)) / 2];
  };
}

/** The renderer that needs no WebGPU. */
export class PlainRenderer implements Renderer {
  readonly canvas = document.createElement('canvas');
  private trees: Strokes[] = [];
  private frame = 0;

  load(trees: Strokes[]): void {
    this.trees = trees;
  }

  draw(viewFor: (aspect: number) => Mat4, lastLevel: number): void {
    cancelAnimationFrame(this.frame);
    const { canvas, trees } = this;
    const pen = freshPen(canvas);
    const [width, height] = [canvas.clientWidth / trees.length, canvas.clientHeight];
    const view = viewFor(width / height);
    const ends = trees.map((tree, index) => strokesShown(tree, index, lastLevel));
    const drawFrom = (first: number): void => {
      const next = first + STROKES_PER_FRAME;
      trees.forEach((tree, index) => {
        pen.save();
        pen.beginPath();
        pen.rect(index * width, 0, width, height);
        pen.clip();
        drawStrokes(pen, tree, perspective(view, index * width, width, height), [first, Math.min(next, ends[index])]);
        pen.restore();
      });
      if (next < Math.max(...ends)) this.frame = requestAnimationFrame(() => drawFrom(next));
    };
    drawFrom(0);
  }
}
