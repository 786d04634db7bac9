import * as Plot from '@observablehq/plot';

export interface LegendEntry {
  label: string;
  colour: string;
  /** A symbol, a line with this dash pattern, or a band. */
  key: { symbol: Plot.SymbolName } | { dashes: string } | 'band';
}

const ROW_HEIGHT = 19;
const LETTER_WIDTH = 7;
const KEY_WIDTH = 20;
const SEGMENT: Plot.VectorShapeImplementation = {
  draw(path, length) {
    path.moveTo(0, 0);
    path.lineTo(0, -length);
  },
};

function labelWidth(entries: LegendEntry[]): number {
  return LETTER_WIDTH * Math.max(0, ...entries.map((entry) => entry.label.length));
}

/** The margin that a legend beside the frame needs. */
export function legendWidth(entries: LegendEntry[]): number {
  return 2.5 * KEY_WIDTH + 1.1 * labelWidth(entries);
}

/** One entry, whose label starts at `left` and `dy` from a corner of the frame. */
function entryMarks(
  { label, colour, key }: LegendEntry,
  place: { frameAnchor: Plot.FrameAnchor; dy: number },
  left: number,
): Plot.Markish[] {
  const stroke =
    key === 'band'
      ? { strokeWidth: 10, strokeOpacity: 0.3 }
      : { strokeWidth: 1.75, strokeDasharray: 'dashes' in key ? key.dashes : undefined };
  const keyMark =
    key !== 'band' && 'symbol' in key
      ? Plot.dot([0], { ...place, dx: left - 8 - KEY_WIDTH / 2, symbol: key.symbol, fill: colour, r: 4.5 })
      : Plot.vector([0], {
          ...place,
          ...stroke,
          dx: left - 8 - KEY_WIDTH,
          anchor: 'start',
          rotate: 90,
          length: KEY_WIDTH,
          stroke: colour,
          strokeLinecap: 'butt',
          shape: SEGMENT,
        });
  return [keyMark, Plot.text([label], { ...place, dx: left, textAnchor: 'start', lineAnchor: 'middle' })];
}

/** A legend made of marks, so that a saved SVG carries it. It stands in the right margin, clear of the data. */
export function legendMarks(entries: LegendEntry[]): Plot.Markish[] {
  return entries.flatMap((entry, row) =>
    entryMarks(entry, { frameAnchor: 'top-right', dy: 10 + ROW_HEIGHT * row }, 2 * KEY_WIDTH),
  );
}

/** For a narrow chart: two columns that start `top` below the frame, and the height that they take. */
export function legendBelow(entries: LegendEntry[], top: number): { marks: Plot.Markish[]; height: number } {
  const rows = Math.ceil(entries.length / 2);
  const marks = entries.flatMap((entry, i) =>
    entryMarks(
      entry,
      { frameAnchor: 'bottom-left', dy: top + ROW_HEIGHT * (1 + (i % rows)) },
      i < rows ? 0 : 1.5 * KEY_WIDTH + labelWidth(entries.slice(0, rows)),
    ),
  );
  return { marks, height: (rows + 0.5) * ROW_HEIGHT };
}
