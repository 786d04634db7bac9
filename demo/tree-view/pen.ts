// Draws strokes on a plain canvas.
import { cssColour } from './palette.js';
import { STROKE_FLOATS, type Strokes } from './strokes.js';

/** From a place in the layout to one on the canvas, or to NaN if it is out of sight. */
export type Projection = (x: number, y: number, z: number) => [number, number];

/** Long paths are slow to fill, and their faint strokes do not add up. */
const STROKES_PER_PATH = 32;
const LOOK = [6, 7, 8, 9, 10];

/** Gives the canvas a pixel for each of the screen's, which also clears it. */
export function fitToScreen(canvas: HTMLCanvasElement): void {
  canvas.width = Math.max(1, Math.round(canvas.clientWidth * devicePixelRatio));
  canvas.height = Math.max(1, Math.round(canvas.clientHeight * devicePixelRatio));
}

/** A cleared canvas that measures in the page's pixels. */
export function freshPen(canvas: HTMLCanvasElement): CanvasRenderingContext2D {
  fitToScreen(canvas);
  // This option keeps the drawing on the CPU, which is far faster at thin lines than an emulated GPU.
  const pen = canvas.getContext('2d', { willReadFrequently: true })!;
  pen.scale(devicePixelRatio, devicePixelRatio);
  return pen;
}

/** Draws the strokes from `first` up to `end`, each for the share `reach` of its length. */
export function drawStrokes(
  pen: CanvasRenderingContext2D,
  { data }: Strokes,
  project: Projection,
  [first, end]: [number, number],
  reach: number = 1,
): void {
  let inPath = 0;
  pen.beginPath();
  for (let at = first * STROKE_FLOATS; at < end * STROKE_FLOATS; at += STROKE_FLOATS) {
    if (inPath++ % STROKES_PER_PATH === 0 || LOOK.some((i) => data[at + i] !== data[at + i - STROKE_FLOATS])) {
      pen.stroke();
      pen.beginPath();
      pen.lineWidth = data[at + 6];
      pen.strokeStyle = cssColour([...data.subarray(at + 7, at + 11)]);
      pen.lineCap = at === 0 ? 'round' : 'butt';
    }
    const [x, y] = project(data[at], data[at + 1], data[at + 2]);
    const [farX, farY] = project(data[at + 3], data[at + 4], data[at + 5]);
    if (Number.isNaN(x + farX)) continue;
    pen.moveTo(x, y);
    // A line of no length would be left out.
    pen.lineTo(x + (farX - x) * reach + 0.01, y + (farY - y) * reach);
  }
  pen.stroke();
}
