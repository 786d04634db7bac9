// The colours of edges. They come from the style sheet, so keys and pictures agree in either scheme.
import { rgb } from 'd3-color';
import type { Tree } from 'hoptree';

/** Red, green and blue, from 0 to 1. */
export type Colour = number[];

/** The weights that the two ends of the ramp stand for. */
export interface WeightRange {
  lightest: number;
  heaviest: number;
}

export const darkScheme = matchMedia('(prefers-color-scheme: dark)');

/** The colours that a custom property lists. */
export function coloursOf(property: string): Colour[] {
  const list = getComputedStyle(document.documentElement).getPropertyValue(property).split(',');
  return list.map((text) => rgb(text.trim())).map(({ r, g, b }) => [r / 255, g / 255, b / 255]);
}

export function shadeOf(ramp: Colour[], share: number): Colour {
  const at = share * (ramp.length - 1);
  const stop = Math.min(ramp.length - 2, Math.floor(at));
  return ramp[stop].map((channel, i) => channel + (ramp[stop + 1][i] - channel) * (at - stop));
}

export function cssColour([red, green, blue, opacity = 1]: Colour): string {
  return rgb(255 * red, 255 * green, 255 * blue, opacity).formatRgb();
}

/** Where a weight lies on the ramp, from 0 to 1. */
export function heaviness(weight: number, { lightest, heaviest }: WeightRange): number {
  return Math.min(1, Math.max(0, Math.log(weight / lightest) / Math.log(heaviest / lightest) || 0));
}

/** Leaves the light edges pale, and lets no lone heavy one use up the ramp. */
export function weightRange(trees: Tree[]): WeightRange {
  const sorted = Float64Array.from(trees.flatMap(({ weight }) => [...weight].filter(Boolean))).sort();
  const quantile = (share: number): number => sorted[Math.floor(share * sorted.length)];
  return { lightest: quantile(0.2), heaviest: quantile(0.995) };
}
