// Well-known text, in which GeoPandas, QGIS and PostGIS put a geometry into one field.
import { lineError, type Place, quoted } from '../text.js';

export const GEOMETRY =
  /\b((multi)?(point|linestring|polygon)|geometrycollection) ?(z|m|zm)? ?(\([\s(]*[-+.\d]|empty\b)/i;
export const POINT = /^(?:srid=\d+;)?point ?(z|m|zm)? ?\(([^()]*)\)$/i;
/** The code of longitude and latitude. */
export const IN_DEGREES = /^srid=4326;/i;

export function mostAreGeometries(texts: string[]): boolean {
  return 2 * texts.filter((text) => GEOMETRY.test(text)).length > texts.length;
}

/** x, y and perhaps z. A measure, M, is no coordinate. */
export function coordinatesIn(text: string = '', place: Place): string[] {
  const [, kind = '', inside] = POINT.exec(text) ?? [];
  const values = inside?.trim().split(/\s+/) ?? [];
  if (values.length < 2 || values.length > 4)
    throw lineError(place, `of WKT geometries only points are read, such as POINT (7.4 46.9); got ${quoted(text)}`);
  return values.slice(0, kind.toLowerCase() === 'm' ? 2 : 3);
}
