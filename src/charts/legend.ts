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

/** The margin that a legend outside the frame needs. */
export function legendWidth(entries: LegendEntry[]): number {
  return 2.5 * KEY_WIDTH + 1.1 * labelWidth(entries);
}

/** A legend made of marks, in the top right corner, so that a saved SVG carries it. It can stand just outside the frame. */
export function legendMarks(entries: LegendEntry[], outside: boolean = false): Plot.Markish[] {
  const left = outside ? 2 * KEY_WIDTH : -labelWidth(entries);
  return entries.flatMap(({ label, colour, key }, row) => {
    const place = { frameAnchor: 'top-right', dy: 10 + ROW_HEIGHT * row } as const;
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
  });
}
