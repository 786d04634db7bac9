// GeoJSON points: a collection, one feature or geometry, or a feature on each line.
import { InputError, messageOf } from '../../model/errors.js';
import { LIMITS } from '../../model/limits.js';
import { chooseNames } from '../column-names.js';
import type { GraphFile } from '../graph-file.js';
import { quoted } from '../text.js';

const TYPES = 'Feature(Collection)?|GeometryCollection|(Multi)?(Point|LineString|Polygon)';
export const GEOJSON_SIGN = new RegExp(String.raw`^([^\n{<]*\n){0,10}\W{0,9}\{[^]*"type"\s*:\s*"(${TYPES})"`);
const HEAP_BYTES_PER_CHARACTER = 6;
/** Longitude and latitude, on the world's datum or on Europe's or North America's. */
const IN_DEGREES = /CRS:?84|\b(4326|4258|4269|4979)$/i;

type Json = Partial<Record<string, unknown>>;

interface Site {
  feature: number;
  position: unknown;
  properties: Map<string, string>;
}

const objectIn = (value: unknown): Json => (typeof value === 'object' && value !== null ? value : {});
const listIn = (value: unknown): unknown[] => (Array.isArray(value) ? value : []);

function parsed(file: GraphFile): Json[] {
  let text = '';
  for (const chunk of file.text.chunks()) {
    file.claimHeap(HEAP_BYTES_PER_CHARACTER * chunk.length);
    text += chunk;
  }
  const begin = Math.max(0, text.indexOf('{'));
  const titles = text.slice(0, begin).split('\n').slice(0, -1);
  for (const [at, title] of titles.entries()) if (title.trim()) file.skip({ number: at + 1 });
  // No string holds a line break, so this finds only the seams between whole objects.
  const objects = text
    .slice(begin)
    .replaceAll('\x1e', '')
    .split(/(?<=\})[ \t]*\n\s*(?=\{)/);
  try {
    return objects.map((object) => objectIn(JSON.parse(object)));
  } catch (error) {
    throw new InputError(`the GeoJSON is broken or cut short: ${quoted(messageOf(error))}`);
  }
}

function sitesOf(item: unknown, index: number): Site[] {
  const { type: outer, geometry, id, properties: given } = objectIn(item);
  const { type, coordinates } = objectIn(outer === 'Feature' ? geometry : item);
  const feature = index + 1;
  if (type !== 'Point' && type !== 'MultiPoint')
    throw new InputError(
      `feature ${feature} has ${typeof type === 'string' ? `the geometry ${quoted(type)}` : 'no geometry'}, ` +
        'and of GeoJSON only points are read',
    );
  const properties = new Map<string, string>();
  for (const [name, value] of [...Object.entries(objectIn(given)), ['id', id] as const])
    if ((typeof value === 'string' || typeof value === 'number') && !properties.has(name))
      properties.set(name, String(value).trim().normalize());
  return (type === 'Point' ? [coordinates] : listIn(coordinates)).map((position) => ({
    feature,
    position,
    properties,
  }));
}

export function readGeoJson(file: GraphFile): void {
  const objects = parsed(file);
  const sites = objects
    .flatMap((object) =>
      object.type === 'FeatureCollection' || object.geometries
        ? listIn(object.features ?? object.geometries)
        : [object],
    )
    .flatMap(sitesOf);
  if (sites.length === 0) throw new InputError('the GeoJSON has no points');
  const system = objectIn(objectIn(objects[0].crs).properties).name;
  const isProjected = typeof system === 'string' && !IN_DEGREES.test(system);
  const { format } = file.options;
  const isFlat = format === 'points' || (isProjected && format !== 'lat-lon');
  if (isFlat && format !== 'points')
    file.notice(`coordinates in ${quoted(String(system))} are read as a plane's, and weights are in its unit`);
  file.metric = isFlat ? 'euclidean' : 'great-circle';

  const naming = chooseNames(
    file,
    [...sites[0].properties.keys()]
      .slice(0, 200)
      .map((name) => ({ name, handle: name, values: sites.map(({ properties }) => properties.get(name) ?? '') })),
  );
  sites.forEach(({ feature, position }, at) => {
    const coordinate = (axis: number, name: string, most: number): number => {
      const value = listIn(position)[axis];
      if (typeof value === 'number' && Math.abs(value) <= most) return value;
      const hint = typeof value === 'number' && !isFlat ? '; for the coordinates of a plane, give --format points' : '';
      throw new InputError(`feature ${feature}: the ${name} must be a number from -${most} to ${most}${hint}`);
    };
    const point = isFlat
      ? { x: coordinate(0, 'x coordinate', LIMITS.coordinate), y: coordinate(1, 'y coordinate', LIMITS.coordinate) }
      : { latitude: coordinate(1, 'latitude', 90), longitude: coordinate(0, 'longitude', 360) };
    file.addSite(naming?.values[at], point, 'point', at + 1);
  });
  file.columns = [...(naming ? [naming.name] : []), 'geometry'];
}
