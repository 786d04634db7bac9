// Each case is a file, the graph that it holds, and the notice that it needs. A case with no notice must give none.
import { gzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { InputError, readGraph } from '../../src/index.js';

function summary({ edges, points }) {
  if (edges) return edges.map(({ u, v, weight }) => `${u}-${v}:${weight}`).join(' ');
  return points.map(({ name, ...at }) => `${name}${'latitude' in at ? '°' : '@'}${Object.values(at)}`).join(' ');
}

async function reads(content, expected, notice = /^$/, options = {}) {
  const { graph, input } = await readGraph(content, options);
  expect(summary(graph)).toBe(expected);
  expect(input.notices.join('\n')).toMatch(notice);
}

const each = (cases) => test.each(cases.map((row) => [JSON.stringify(row[0]), row]))('%s', (_, row) => reads(...row));

const ABC = 'a-b:1.5 b-c:2 a-c:4';
const ROWS = 'a,b,1.5\nb,c,2\na,c,4\n';
const NUMBERED = '1-2:5 2-3:6 1-3:7';
const NONE = /^$/;

describe('names are not taken for separators or headers', () =>
  each([
    ['a, 0;a, 1\na, 1;a, 2\na, 0;a, 3\n', 'a, 0-a, 1:1 a, 1-a, 2:1 a, 0-a, 3:1'],
    ['from|to\nx, 0|x, 1\n', 'x, 0-x, 1:1'],
    ['from to note\nsp|P0|X sp|P1|X "old road"\n', 'sp|P0|X-sp|P1|X:1'],
    ['Stop 0;Stop 1\nStop 1;Stop 2\nStop 0;Stop 3\n', 'Stop 0-Stop 1:1 Stop 1-Stop 2:1 Stop 0-Stop 3:1'],
  ]));

describe('a header is believed', () =>
  each([
    [',source,target\n0,5,6\n1,6,7\n', '5-6:1 6-7:1'],
    ['Unnamed: 0,city1,city2,km\n0,a,b,1.5\n1,b,c,2\n2,a,c,4\n', ABC],
    [',Unnamed: 0,p,q,cost\n0,0,a,b,1.5\n1,1,b,c,2\n2,2,a,c,4\n', ABC],
    [',0,1,2\n0,a,b,1.5\n1,b,c,2\n2,a,c,4\n', ABC, /"2" is read as the weight/],
    ['id,FromNodeId,ToNodeId,Length (m)\n7,1,2,5\n8,2,3,6\n9,1,3,7\n', NUMBERED],
    ['target,source,weight\n2,1,5\n3,2,6\n3,1,7\n', NUMBERED],
    ['km,a,b\n5,1,2\n6,2,3\n7,1,3\n', NUMBERED],
    ['source,target,length,weight\n1,2,9,5\n2,3,9,6\n1,3,9,7\n', NUMBERED],
    ['source,target,cost_per_m,length\n1,2,9,5\n2,3,9,6\n1,3,9,7\n', NUMBERED, /cost_per_m.*--columns/],
    ['start,end,source,target,weight\n8,9,1,2,5\n8,9,2,3,6\n8,9,1,3,7\n', NUMBERED, /not "start,end"/],
    ['source,from,to,weight\nmap,1,2,5\nmap,2,3,6\nmap,1,3,7\n', NUMBERED],
    ['u,v,key\n1,2,0\n2,3,0\n', '1-2:1 2-3:1', /--columns u,v,key/],
    ['u,v,key,length\n1,2,0,5\n2,3,0,6\n1,3,0,7\n', NUMBERED],
    ['source,target,year\n1,2,2010\n2,3,2011\n', '1-2:1 2-3:1', /each edge weighs 1.*year/],
    ['source,target,delay\n1,2,5\n2,3,6\n1,3,7\n', NUMBERED, /"delay" is read as the weight/],
    ['Source,Target,Type,Id,Label,Weight\n1,2,Undirected,0,,5\n2,3,Undirected,1,,6\n1,3,Undirected,2,,7\n', NUMBERED],
    ['"from" "to" "weight"\n"4" 1 2 5\n"2" 2 3 6\n"9" 1 3 7\n', NUMBERED],
    ['"p" "q"\n"1" 5 6\n"2" 6 7\n"3" 7 9\n', '5-6:1 6-7:1 7-9:1', /--format points/],
    ['from to weight\n1 1 2 5\n2 2 3 6\n3 1 3 7\n', NUMBERED, /row numbers/],
    ['# Directed graph from A to B\n# FromNodeId\tToNodeId\n1\t2\n2\t3\n', '1-2:1 2-3:1'],
    ['# weight source target\n5 1 2\n6 2 3\n7 1 3\n', NUMBERED],
    ['x,y,weight\n1,2,5\n2,3,6\n1,3,7\n', NUMBERED, /--format points/],
    ['from,to,2019\na,b,3\nb,c,4\n', 'a-b:3 b-c:4', /"2019" is read as the weight/],
    ['from,to\nq,a {}\na {},5\n5,6\nq,7\n', 'q-a {}:1 a {}-5:1 5-6:1 q-7:1'],
    ['u,v,3\nv,w,4\n', 'u-v:3 v-w:4'],
    ['u,v\nv,w\nw,x\n', 'u-v:1 v-w:1 w-x:1'],
    ['x,y\ny,z\nz,w\n', 'x-y:1 y-z:1 z-w:1'],
    ['start,a,1\na,end,2\nstart,end,4\n', 'start-a:1 a-end:2 start-end:4'],
    ['person,friend\nAnn,Bob\nBob,Cy\n', 'Ann-Bob:1 Bob-Cy:1', /heading.*--skip 0/],
    ['person,friend\n1,2\n2,3\n', '1-2:1 2-3:1', /--format points/],
    ['source,target\nRoute 66,Exit 5\nExit 5,Gate 7\n', 'Route 66-Exit 5:1 Exit 5-Gate 7:1'],
    ['Node 1,Node 2\nNode 2,Node 3\n', 'Node 1-Node 2:1 Node 2-Node 3:1'],
    ['New York,Los Angeles\nLos Angeles,San Jose\n', 'New York-Los Angeles:1 Los Angeles-San Jose:1'],
  ]));

describe('rows and columns that are not data', () =>
  each([
    [`from,to,km\n${ROWS}Total,,7.5\n`, ABC],
    [`from,to,km\n${ROWS},,7.5\n`, ABC, /line 5 is skipped as a total/],
    [`from,to,km\n${ROWS},Total,7.5\n`, ABC],
    [`from,to,km\n${ROWS}Total,all,7.5\n`, ABC, /line 5 is skipped/],
    ['from,to,km\na,b,1.5\nb,c,2\nSubtotal,,3.5\na,c,4\n', ABC],
    ['1 2 5\n2 3 6\n1 3 7\nTotal 18\n', NUMBERED],
    [`${ROWS}c,Total,1\nTotal,d,2\n`, `${ABC} c-Total:1 Total-d:2`],
    [`${ROWS}Source: survey of 2024\n`, ABC, /footer/],
    [`from,to,length\n,,km\n${ROWS}`, ABC],
    [`from,to,length\n-,-,[m]\n${ROWS}`, ABC],
    [`from,to,length\nname,name,metres\n${ROWS}`, ABC],
    [`p,q,length\n,,km\n${ROWS}`, ABC],
    [`p,q,r\nname,name,metres\n${ROWS}`, ABC, /"r" is read as the weight/],
    [',,,\n,from,to,,km\n,a,b,,1.5\n,b,c,,2\n,a,c,,4\n', ABC],
    [',a,,b,1.5\n,b,,c,2\n,a,,c,4\n', ABC],
    ['| u | v | w |\n|---|---|---|\n| a | b | 1.5 |\n| b | c | 2 |\n| a | c | 4 |\n', ABC],
    ['u,v,weight\na,b,1.5\nu,v,weight\nb,c,2\na,c,4\n', ABC],
    ['a,b,1.5\nb,c,2\nu,v,weight\na,c,4\n', ABC],
    ['Road lengths 2024\n1 2 5\n2 3 6\n1 3 7\n', NUMBERED],
    ['Road lengths 2024\na b 1.5\nb c 2\na c 4\n', ABC, /heading/],
    ['1 2 5 # bridge\n2 3 6\n1 3 7\n', NUMBERED],
    [`u,v,weight\n${ROWS}#a,c,1\n`, ABC, /--comments no/],
    [`${ROWS}#a,c,1\n`, `${ABC} #a-c:1`, NONE, { comments: false }],
    ['#ai,#ml,3\n#ml,#gpu,4\n', '#ai-#ml:3 #ml-#gpu:4'],
    ['3 3\n1 2 5\n2 3 6\n1 3 7\n', NUMBERED],
    ['4 3\n1 2\n2 3\n3 4\n', '1-2:1 2-3:1 3-4:1', /counts of vertices.*--skip 0/],
    ['4 2 9\n1 2 5\n2 3 6\n', '4-2:9 1-2:5 2-3:6', /counts of vertices.*--skip 1/],
    ['4 2 9\n1 2 5\n2 3 6\n', '1-2:5 2-3:6', NONE, { skip: 1 }],
    ['4\n1 2\n2 3\n2 4\n', '1-2:1 2-3:1 2-4:1', /--format points/],
    ['0,1,2\n0,1,5.5\n1,2,6.5\n0,3,1.5\n', '0-1:5.5 1-2:6.5 0-3:1.5', /column numbers.*--skip 0/],
    ['%%MatrixMarket matrix coordinate real symmetric\n3 3 3\n1 2 5\n2 3 6\n1 3 7\n', NUMBERED],
    ['u,v,weight,\na,b,1.5,0\nb,c,2,1\na,c,4,2\n', ABC],
    ['```\na,b,１．５\nb,c,2\na,c,4\n```\n', ABC],
    ['all,start,5\nstart,all,2\n', 'all-start:5 start-all:2', /--directed/],
    ['root,1,2\nroot,2,3\n2,3,1\n', 'root-1:2 root-2:3 2-3:1'],
    [`from,to,km\n${ROWS}Yhteensä,,7.5\n`, ABC, /line 5 is skipped as a total/],
    ['"","V1","V2","V3"\n"1",1,2,5\n"2",2,3,6\n"3",1,3,7\n', NUMBERED, /"V3" is read as the weight/],
    ['0 a b 1.5\n1 b c 2\n2 a c 4\n', ABC, /row numbers/],
  ]));

describe('names and weights', () =>
  each([
    [
      'u,v,w\n1.0,1e+05,2\n100000,1,3\n01,1.000e+00,4\n',
      '1.0-1e+05:2 100000-1:3 01-1.000e+00:4',
      /two vertices.*--names numbers/,
    ],
    ['u,v,w\n1.0,1e+05,2\n100000,2.00,3\n', '1-100000:2 100000-2:3', /one vertex.*--names text/],
    ['u;v;w\n1;2,0;2,5\n2;3,0;1\n', '1-2:2.5 2-3:1', /one vertex/],
    ['u,v,w\n9007199254740993.0,9007199254740992,1\n', '9007199254740993-9007199254740992:1'],
    ['u,v,w\n1.1,1.10,2\n1.10,2.0,3\n', '1.1-1.10:2 1.10-2.0:3'],
    ['u,v,w\n1,2,3\n2,NA,4\n', '1-2:3 2-NA:4', /"NA" is read as a vertex/],
    ['u,v,w\n"a\r\n\r\nb",c,1\nc,"say ""d""",2\n', 'a\n\nb-c:1 c-say "d":2'],
    ['5" pipe,b,1\nb,c,2\n', '5" pipe-b:1 b-c:2'],
    ['(0,0) (0,1) 5\n(0,1) (1,1) 6\n', '(0,0)-(0,1):5 (0,1)-(1,1):6'],
    [`${ROWS}c,a,Inf\n`, ABC, /infinite weight/],
    ['a b 1,234\nb c 2,5\na c 4\n', 'a-b:1.234 b-c:2.5 a-c:4'],
    ['1.5,0,1\n2.5,1,2\n', '0-1:1.5 1-2:2.5', /column 1 is read as the weight/],
    ['p,q,r,s\n9,1,2,5\n9,2,3,6\n9,1,3,7\n', NUMBERED, NONE, { columns: ['q', 'R', 4] }],
    ['9,1,2,5\n9,2,3,6\n9,1,3,7\n', NUMBERED, NONE, { columns: [2, 3, 4] }],
  ]));

describe('points', () =>
  each([
    ['x,y\n1,2\n3,4\n', '1@1,2 2@3,4'],
    ['X;Y;Z\n1,5;2;3\n-4;5;6\n', '1@1.5,2,3 2@-4,5,6', /--format lat-lon --columns Y,X/],
    [',name,y,x,people\n0,A,1,2,9\n1,B,3,4,9\n', 'A@2,1 B@4,3'],
    ['"x" "y"\n"1" 1.5 2\n"2" 3 4\n', '1@1.5,2 2@3,4', /may be degrees/],
    ['city,Longitude,Latitude\n,deg,deg\nA,7.5,46\nB,8,47\nMean,7.75,46.5\n', 'A°46,7.5 B°47,8', /line 5/],
    ['name,x,y\nA,1,2\nA,3,4\n', 'A@1,2 A (line 3)@3,4', /repeated/],
    ['# x y\n0.5 0.25\n0.75 0.125\n', '1@0.5,0.25 2@0.75,0.125'],
    ['0.5 0.25\n0.75 0.125\n', '1@0.5,0.25 2@0.75,0.125', /--format edges/],
    ['0,5 1,25\n2,75 3,5\n', '1@0.5,1.25 2@2.75,3.5', /--format lat-lon/],
    ['0,5;1,25\n2,75;3,5\n', '1@0.5,1.25 2@2.75,3.5', /--format lat-lon/],
    ['0.5 0.25 1\n0.75 0.125 2.5\n', '1@0.5,0.25,1 2@0.75,0.125,2.5', /--format edges/],
    ['7 0.5 0.25\n9 0.75 0.125\n', '7@0.5,0.25 9@0.75,0.125', /--format edges/],
    ['A,46.5,7.25\nB,47.5,8\n', 'A°46.5,7.25 B°47.5,8', NONE, { format: 'lat-lon' }],
    ['1,2,1\n2,3,5\n3,5,2\n4,1,4\n', '1-2:1 2-3:5 3-5:2 4-1:4', /--format points/],
    ['1,2,1\n2,3,5\n3,5,2\n', '1@2,1 2@3,5 3@5,2', NONE, { format: 'points' }],
    [' 2\n 2\n .5 .25\n .1 .2\n 1\n .3 .4\n', '1@0.5,0.25 2@0.1,0.2', /2 problems.*--instance/],
    [' 2\n 2\n .5 .25\n .1 .2\n 1\n .3 .4\n', '1@0.3,0.4', NONE, { instance: 2 }],
    ['3\n10 20\n30 40\n50 60\n', '1@10,20 2@30,40 3@50,60', /--format edges/],
  ]));

describe('names that are not merged', () =>
  each([
    ['u,v,w\n0E0,0E8,1\n2E4,2E3,2\n', '0E0-0E8:1 2E4-2E3:2'],
    ['u,v,w\n2E1,20,1\n', '2E1-20:1', /two vertices.*--names numbers/],
    ['u,v,w\n1.0,depot,1\n1,2,2\n', '1.0-depot:1 1-2:2', /two vertices.*--names numbers/],
    ['u,v,w\n1.0,depot,1\n1,2,2\n', '1-depot:1 1-2:2', /one vertex/, { names: 'numbers' }],
    ['u,v,w\n1.0,1,1\n', '1.0-1:1', NONE, { names: 'text' }],
    ['u,v,w\n１,2,1\n1,2,2\n', '１-2:1 1-2:2', /two vertices/],
    ['u,v,w\nSt Gall,a,1\nSt. Gall,a,2\n', 'St Gall-a:1 St. Gall-a:2', /two vertices/],
    ['id,x,y\n1,0,0\n1.0,5,5\n', '1@0,0 1.0@5,5'],
    ["u,v,weight\n'=a,b,1\n", '=a-b:1', /apostrophe.*--names text/],
    ["u,v,weight\n'=a,=b,1\n", "'=a-=b:1"],
    ["from,to,km\n'=a,b,1\n", "'=a-b:1"],
    ['sp|P1|X sp|P2|Y 9\nsp|P2|Y sp|P3|Z 8\n', 'sp|P1|X-sp|P2|Y:9 sp|P2|Y-sp|P3|Z:8'],
    ['u,v,w\n"a, ""b""" , "c",1\n', 'a, "b"-c:1'],
  ]));

describe('weights in doubt', () =>
  each([
    ['a,b,bitscore\np,q,9\n', 'p-q:9', /score.*--maximise/],
    ['from,to,similarity\np,q,9\n', 'p-q:9', NONE, { columns: [1, 2, 3], maximise: true }],
    ["p q {'confidence': 9}\n", 'p-q:9', /score.*--maximise/],
    ['u,v,w\np,q,-1\nq,r,2\n', 'p-q:-1 q-r:2', /-1 is read as a weight/],
    ['u,v,w\np,q,-1\nq,r,-2\n', 'p-q:-1 q-r:-2'],
    ['id,source,target,cost\n7,1,2,-1\n8,2,3,4\n9,1,3,5\n', '2-3:4 1-3:5', /pgRouting/],
    ['source,target,cost_s,reverse_cost_s\n1,2,-7,7\n2,3,4,3\n', '1-2:7 2-3:3', /pgRouting[^]*--directed/],
  ]));

const feature = (properties, coordinates, type = 'Point') =>
  JSON.stringify({ type: 'Feature', properties, geometry: { type, coordinates } });
const collection = (features, rest = '') =>
  `{"type": "FeatureCollection", ${rest}"features": [\n${features.join(',\n')}\n]}`;

describe('points from maps', () =>
  each([
    [',geometry,name\n0,POINT (7.5 46),A\n1,POINT (8 47),B\n', 'A@7.5,46 B@8,47', /degrees.*--format lat-lon/],
    ['POINT (7.5 46)\nPOINT (8 47)\n', '1°46,7.5 2°47,8', NONE, { format: 'lat-lon' }],
    ['shape\nPOINT Z (700 46 1)\nPOINT Z (800 47 2)\n', '1@700,46,1 2@800,47,2'],
    ['id,geom\n5,SRID=4326;POINT(7.5 46)\n6,SRID=4326;POINT(8 47)\n', '5°46,7.5 6°47,8'],
    ['p,q,length,geometry\na,b,2,"LINESTRING (0 0, 1 1)"\n', 'a-b:2', /as the ends/],
    ['x,y\n46.5,120\n47,121\n', '1@46.5,120 2@47,121', /--format lat-lon --columns x,y/],
    ['x,y\n460.5,120\n470,121\n', '1@460.5,120 2@470,121'],
    ['id,name,x,y\n7,A,1,2\n8,B,3,4\n', '7@1,2 8@3,4', /--name-column name/],
    ['id,name,x,y\n7,A,1,2\n8,B,3,4\n', 'A@1,2 B@3,4', NONE, { nameColumn: 'name' }],
    ['code,name,x,y\np,A,1,2\nq,,3,4\nr,B,5,6\n', 'A@1,2 (line 3)@3,4 B@5,6', /empty name/],
    [
      `${feature({ name: 'A' }, [7, 46, 500])}\n${feature({ name: 'A' }, [8, 47])}\n`,
      'A°46,7 A (point 2)°47,8',
      /repeated/,
    ],
    ['{"type":"MultiPoint","coordinates":[[7,46],[8,47]]}', '1°46,7 2°47,8'],
    [
      collection([feature(null, [2600, 1200])], '"crs": {"properties": {"name": "EPSG:2056"}}, '),
      '1@2600,1200',
      /EPSG:2056/,
    ],
  ]));

const FOUR = '1-2:3 1-3:5 1-4:6 2-3:4 2-4:7 3-4:8';
const XYZ = 'X-Y:3 X-Z:5 Y-Z:4';

describe('matrices', () =>
  each([
    ['0 3 5 6\n3 0 4 7\n5 4 0 8\n6 7 8 0\n', FOUR],
    ['Distances in 2024\n4\n0 3 5 6\n3 0 4 7\n5 4 0 8\n6 7 8 0\n', FOUR],
    ['1,2,3,4\n0,3,5,6\n3,0,4,7\n5,4,0,8\n6,7,8,0\n', FOUR],
    ['1,0,3,5,6\n2,3,0,4,7\n3,5,4,0,8\n4,6,7,8,0\n', FOUR],
    ['0\n3 0\n5 4 0\n6 7 8 0\n', FOUR],
    ['3\n5 4\n6 7 8\n', FOUR],
    ['0 3 5 6\n0 4 7\n0 8\n0\n', FOUR],
    ['3 5 6\n4 7\n8\n', FOUR],
    [',3,5,6\n,,4,7\n,,,8\n,,,\n', FOUR],
    ['0,3,5,6\n0,0,4,7\n0,0,0,8\n0,0,0,0\n', FOUR],
    ['0,3,5\n3,0,4\n5,4,0\n', '1-2:3 1-3:5 2-3:4', /--format edges/],
    ['0,3,5\n3,0,4\n5,4,0\n', '0-3:5 3-0:4 5-4:0', /^the two directions/, { format: 'edges' }],
    ['X,Y,Z\n0,3,5\n3,0,4\n5,4,0\n', XYZ, NONE, { format: 'matrix' }],
    ['X,Y,Z\n0,3,5\n3,0,4\n5,4,0\n', XYZ, /--format points/],
    [',X,Y\nX,0,3\nY,4,0\n', 'X-Y:3', /^the two directions/],
    [',X,Y\nX,0,-2\nY,-2,0\n', 'X-Y:-2'],
    ['u,v,w\n0,3,5\n3,0,4\n5,4,0\n', '0-3:5 3-0:4 5-4:0', /--format matrix/],
    ['A,B,C\n0,3,5\n3,0,4\n5,4,0\n', 'A-B:3 A-C:5 B-C:4', /--format edges/],
    [';X;Y;Z\nX;0;3;5\nY;3;0;4\nZ;5;4;0\n', XYZ],
    [',X,Y,Z\n,km,km,km\nX,0,3,5\nY,3,0,4\nZ,5,4,0\n', XYZ],
    ['NaN,3,5,6\n3,0,4,7\n5,4,0,8\n6,7,8,0\n', FOUR, /read as weights, not as names/],
    [',X,Y,Z,Remarks\nX,0,3,5,new\nY,3,0,4,\nZ,5,4,0,old\n', XYZ],
    [',X,Y,Z,Remarks\nX,0,3,5,new\nY,3,0,4,new\nZ,5,4,0,old\n', XYZ],
    [',X,Y\nX,0,3\nY,3,0\nZ,5,4\n', 'X@0,3 Y@3,0 Z@5,4', /as in a matrix/],
    ['Our road map\n0 3 5\n3 0 4\n5 4 0\n', 'Our-road:3 Our-map:5 road-map:4', /title.*--skip 1/],
    [',X,Y,All\nX,0,3,5\nY,3,0,4\nAll,5,4,0\n', 'X-Y:3 X-All:5 Y-All:4'],
    [',a,b,c\na,False,True,False\nb,True,False,True\nc,False,True,False\n', 'a-b:1 b-c:1', /zero/],
    ['4 4\n0 3 5 6\n3 0 4 7\n5 4 0 8\n6 7 8 0\n', FOUR],
    ['from/to,X,Y,Z\nX,-,3,5\nY,3,-,4\nZ,5,4,-\n', XYZ],
    ['"X" "Y" "Z"\n"X" 0 3 5\n"Y" 3 0 4\n"Z" 5 4 0\n', XYZ],
    [',Z,X,Y\nX,5,0,3\nY,4,3,0\nZ,0,5,4\n', XYZ],
    [',X,Y,Z\nX,,,\nY,3,,\nZ,5,4,\n', XYZ],
    [',X,Y,Z,Total\nX,0,3,5,8\nY,3,0,4,7\nZ,5,4,0,9\nTotal,8,7,9,24\n', XYZ],
    [',,,\n,,X,Y,Z\n,X,0,3,5\n,Y,3,0,4\n,Z,5,4,0\n', XYZ],
    ['3\nX 0 3 5\nY 3 0 4\nZ 5 4 0\n', XYZ],
    ['"","V1","V2","V3"\n"1",0,3,5\n"2",3,0,4\n"3",5,4,0\n', '1-2:3 1-3:5 2-3:4'],
    [',X,Y,Z\nX,0,3,0\nY,3,0,4\nZ,0,4,0\n', 'X-Y:3 Y-Z:4', /zero off the diagonal.*--zero weight/],
    [',X,Y,Z\nX,0,3,0\nY,3,0,4\nZ,0,4,0\n', 'X-Y:3 X-Z:0 Y-Z:4', NONE, { zero: 'weight' }],
    [',X,Y,Z\nX,0,3,inf\nY,3,0,4\nZ,inf,4,0\n', 'X-Y:3 Y-Z:4', /infinite/],
    [',X,Y,Z\nX,0,3,NA\nY,3,0,4\nZ,NA,4,0\n', 'X-Y:3 Y-Z:4', /empty cell/],
    [',X,Y,Z\nX,0,9,5\nY,3,0,4\nZ,5,4,0\n', XYZ, /--directed/],
  ]));

const market = (kind, body) => `%%MatrixMarket matrix ${kind}\n% a comment\n${body}\n`;

describe('what a file declares', () =>
  each([
    ['3\nA 0 0 5\nB 0 0 4\nC 5 4 0\n', 'A-B:0 A-C:5 B-C:4', /weight 0.*--zero no-edge/],
    [
      '  3\nH sapiens\nP paniscus 3\nG gorilla  5 4\n',
      'H sapiens-P paniscus:3 H sapiens-G gorilla:5 P paniscus-G gorilla:4',
    ],
    ['3\nX 0 3\n  5\nY 3 0\n  4\nZ 5 4\n  0\n', XYZ],
    [market('array real symmetric', '4 4\n0\n3\n5\n6\n0\n4\n7\n0\n8\n0'), FOUR],
    [market('coordinate pattern symmetric', '3 3 2\n2 1\n3 2'), '2-1:1 3-2:1'],
    ['# Nodes: 3 Edges: 3\n# FromNodeId\tToNodeId\n1\t2\n2\t3\n', '1-2:1 2-3:1', /declares 3 vertices and 3 edges/],
  ]));

const tsplib = (kind, body, n = 3) => `NAME: t\nTYPE: TSP\nDIMENSION: ${n}\nEDGE_WEIGHT_TYPE: ${kind}\n${body}\nEOF\n`;
const explicit = (layout, cells) =>
  tsplib('EXPLICIT', `EDGE_WEIGHT_FORMAT: ${layout}\nEDGE_WEIGHT_SECTION\n${cells}`, 4);
const graphml = (keys, body) => `<?xml version="1.0"?>\n<graphml>${keys}<graph>\n${body}</graph></graphml>`;
const key = (id, name, inner = '') =>
  `<key id="${id}" for="edge" attr.name="${name}" attr.type="double">${inner}</key>`;
const edge = (u, v, data = '') => `<edge source="${u}" target="${v}">${data}</edge>\n`;

describe('formats with keywords', () =>
  each([
    [explicit('UPPER_ROW', '3 5 6 4\n7 8'), FOUR],
    [explicit('LOWER_COL', '3 5 6 4 7 8'), FOUR],
    [explicit('LOWER_ROW', '3 5 4 6 7 8'), FOUR],
    [explicit('UPPER_DIAG_COL', '0 3 0 5 4 0 6 7 8 0'), FOUR],
    [explicit('UPPER_DIAG_ROW', '0 3 5 6 0 4 7 0 8 0\nDISPLAY_DATA_SECTION\n1 2 3'), FOUR],
    [explicit('UPPER_ROW', '0 5 6 4 7 8'), FOUR.replace(':3', ':0'), /--zero no-edge/],
    [tsplib('MAN_2D', 'NODE_COORD_SECTION\n1 0 0\n2 1.2 2.4\n3 -5 0'), '1-2:4 1-3:5 2-3:9'],
    [tsplib('MAX_2D', 'NODE_COORD_SECTION\n1 0 0\n2 1.2 2.4\n3 -5 0'), '1-2:2 1-3:5 2-3:6'],
    // One degree along the equator is 111.3 km, and 0.30 is half a degree.
    [tsplib('GEO', 'NODE_COORD_SECTION\n1 0 0\n2 0 1\n3 0 -0.30'), '1-2:112 1-3:56 2-3:167'],
    ['c x\np edge 3 2\ne 1 2\ne 2 3\n', '1-2:1 2-3:1'],
    ['p tw 3 2\n1 2\n2 3\n', '1-2:1 2-3:1'],
    ['p sp 2 2\na 1 2 5\na 2 1 5\n', '1-2:5 2-1:5'],
    ['p sp 2 2\na 1 2 5\na 2 1 6\n', '1-2:5 2-1:6', /--directed/],
    ['0 1 {}\n1 2 {}\n', '0-1:1 1-2:1'],
    ["(0, 0) (0, 1) {'note': 'a, b: {', 'weight': np.float64(2.5)}\n", '(0, 0)-(0, 1):2.5'],
    ["a b,c d,{'length': 2, 'weight': 3}\n", 'a b-c d:3'],
    ["a b {'length': 2, 'weight': 3}\n", 'a-b:2', NONE, { columns: ['length'] }],
    [
      graphml(
        key('d', 'weight', '<default>7</default>'),
        edge('a', 'b', '<data key="d">2</data>') + edge('b', 'c&amp;d'),
      ),
      'a-b:2 b-c&d:7',
    ],
    [
      graphml(
        key('d', 'weight') + key('e', 'weight'),
        edge('a', 'b', '<data key="d">2</data>') + edge('b', 'c', '<data key="e">.5</data>'),
      ),
      'a-b:2 b-c:0.5',
    ],
    [graphml('', edge('a', 'b')).replace('<graph>', '<graph edgedefault="directed">'), 'a-b:1', /directed/],
  ]));

test.each([
  ['u,v,weight\n1,2,1,5\n2,3,2,5\n', /^line 2: expected 3 fields, got 4/],
  ['u,v,weight\na,b,n/a\nb,c,2\nc,d,3\n', /^line 2: the weight "n\/a" is not a number/],
  ['u,v,weight\na,b,5 km\nb,c,2 km\n', /^line 2: the weight "5 km" is not a number/],
  ['u,v,weight\na,b,1\n,,2\nb,c,3\n', /^line 3: a vertex is missing/],
  ['u,v,weight\na,b,1\nb,c,#N/A\n', /^line 3: the weight "#N\/A"/],
  ['u,v,weight\n"a,b,1\nb,c,2\n', /^line 2: a quotation mark is not closed/],
  ['u,v,delay,load\n1,2,3,4\n', /"delay" or "load".*--columns/],
  ['u,v,weight\n', /no (data|edges)/],
  ['id,x,y\n1,2,\n2,3,\n', /^line 2: the y coordinate is missing/],
  ['from,km\na,1.5\nb,2\n', /needs two vertices/],
  ['0,#REF!,5,6\n3,0,4,7\n5,4,0,8\n6,7,8,0\n', /^line 1: the weight "#REF!"/],
  ['lat1,lon1,lat2,lon2,km\n1,2,3,4,5\n', /no columns that name the two vertices/],
  [`from,to,km\n${ROWS}d,,3\n`, /^line 5: a vertex is missing/],
  ['lat,lon\n146,7\n47,8\n', /^line 2: the latitude "146" is not between -90 and 90/],
  ['name,x,y\nA,,\nB,1,2\nC,3,4\n', /^line 2: the x coordinate is missing/],
  ['0 1 2 3 4\n1 0 2 3 4\n2 2 0 3 4\n', /square.*3 rows and 5 columns/],
  ['0 1 2 3 4\n1 0 2 3 4\n2 2 0 3\n3 3 3 0 4\n4 4 4 4 0\n', /^line 3: expected 5 cells/],
  ['3 3\n1 2 5\n2 3 6\n2\n1 3\n', /^line 4: expected 3 edges/],
  ['3 2\n1 2 5\n2 3 6\n3\n1 3\n', /lists 2 terminals, but declares 3/],
  ['9 8\n1 2 5\n2 3 6\n', /declares 8 edges, and only 2 follow/],
  ['3\n.5 .25\n.1 .2\n', /cut short/],
  ['p sp 3 4\na 1 2 5\n', /lists 1 arcs, but declares 4/],
  ['p max 3 4\nn 1 s\n', /DIMACS "max"/],
  [explicit('UPPER_ROW', '3 5 6'), /cut short/],
  [tsplib('EUC_2D', 'NODE_COORD_SECTION\n1 0 0'), /lists 1 points, but its DIMENSION is 3/],
  [tsplib('XRAY1', 'NODE_COORD_SECTION\n1 0 0'), /XRAY1/],
  ["a b {'weight': 1}\nb c {}\n", /^line 2: the weight is missing/],
  [graphml(key('d', 'weight'), edge('a', 'b')), /^line 3: the edge has no "weight"/],
  [graphml('', edge('a', 'b')).slice(0, -12), /XML is broken or cut short/],
  ['graph [\n  node [\n id 0 ]\n]', /GML.*read_gml/],
  ['Creator "x"\ngraph\n[\n  node\n', /GML/],
  ['<?xml version="1.0"?><gexf>', /GEXF.*read_gexf/],
  ['*Vertices 2\n1 "a"\n', /Pajek.*read_pajek/],
  ['digraph G {\na -> b\n}', /DOT/],
  ['{"nodes": [], "links": []}', /JSON/],
  [Buffer.from('PK\x03\x04....[Content_Types].xml'), /xlsx.*CSV/],
  [
    'SECTION Graph\nNodes 2\nEdges 1\nE 1 2 3\nEND\nSECTION Terminals\nTerminals 1\nTP 1 x\nEND\nEOF',
    /^line 8: the prize "x"/,
  ],
  [gzipSync(ROWS).subarray(0, -9), /gzip file is damaged or cut short/],
  [gzipSync(ROWS, { level: 0 }).map((byte) => (byte === 0x34 ? 0x35 : byte)), /gzip file is damaged/],
  [`0${',1'.repeat(3200)}\n`.repeat(3), /matrix may have at most 3,162/],
  [tsplib('EUC_2D', 'NODE_COORD_SECTION', 500_001), /at most 500,000/],
  ['500001\n.5 .5\n', /at most 500,000/],
  [market('coordinate real general', '3 3 3\n1 2 5\n2 3 6'), /lists 2 entries.*declares 3/],
  [market('coordinate real general', '3 3 1\n1 4 5'), /^line 4: a vertex must be a number from 1 to 3/],
  [market('coordinate real general', '3 4 1\n1 2 5'), /^line 3: .*3 by 4/],
  ['4\nA 0 1 2 3\nB 1 0 2 3\nC 2 2 0 3\n', /3 rows, but declares 4/],
  ['WKT,name\n"LINESTRING (0 0, 1 1)",a\n', /^line 2: .*only points/],
  ['WKT,name\nPOINT (1 2),a\nPOINT EMPTY,b\n', /^line 3: .*POINT EMPTY/],
  [collection([feature({}, [[0, 0]], 'LineString')]), /feature 1 .*"LineString"/],
  [collection([feature({}, [0, 0])]).slice(0, -2), /GeoJSON is broken or cut short/],
  ['WKT,name\n', /no data/],
  ['1 pp 2\n2 pp 3\n', /SIF/],
  ['name,group\nAnn,x\nBo,y\n', /table of nodes/],
])('refused with the cause: %#', async (content, message) => {
  const error = await readGraph(content).then(
    (read) => summary(read.graph),
    (thrown) => thrown,
  );
  expect(error).toBeInstanceOf(InputError);
  expect(error.message).toMatch(message);
});

test('the account names the format, columns, sizes and skipped lines', async () => {
  const content = gzipSync('Roads\n\n;from;to;km\n0;a;b;1,5\n# closed\n1;b;c;2\nTotal;;;3,5\n');
  expect((await readGraph(new Blob([content]))).input).toEqual({
    ...{ format: 'edges', gzip: true, encoding: 'utf-8', separator: 'semicolon', decimal: 'comma', metric: null },
    ...{ columns: ['from', 'to', 'km'], vertices: 3, edges: 2, linesSkipped: 3, firstSkipped: [1, 5, 7], notices: [] },
  });
});
