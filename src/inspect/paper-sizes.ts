const MILLIMETRE = 72 / 25.4;
const INCH = 72;
/** Writers round to whole points or millimetres. */
const TOLERANCE = 3;
const SMALLEST_IN_SERIES = 10;

type Size = [name: string, short: number, long: number];

/** ISO 216 and 269: each size is the one before it folded, rounded down to a millimetre. */
function series(letter: string, short: number, long: number): Size[] {
  return Array.from({ length: SMALLEST_IN_SERIES + 1 }, (_, number) => {
    if (number) [short, long] = [Math.floor(long / 2), short];
    return [letter + number, short * MILLIMETRE, long * MILLIMETRE];
  });
}

const NORTH_AMERICAN: Size[] = [
  ["Letter", 8.5, 11],
  ["Legal", 8.5, 14],
  ["Tabloid", 11, 17],
  ["Executive", 7.25, 10.5],
  ["Statement", 5.5, 8.5],
  ["Folio", 8.5, 13],
];

/** Every named size, in points. */
export function paperSizes(): Size[] {
  return [
    ...series("A", 841, 1189),
    ...series("B", 1000, 1414),
    ...series("C", 917, 1297),
    ...series("JIS B", 1030, 1456),
    ...NORTH_AMERICAN.map(([name, short, long]): Size => [name, short * INCH, long * INCH]),
  ];
}

/** The name of a size in points, either way up. */
export function paperSizeOf(width: number, height: number): string | undefined {
  const sizes = paperSizes();
  const near = (side: number, wanted: number) => Math.abs(side - wanted) <= TOLERANCE;
  return sizes.find(([, short, long]) => near(Math.min(width, height), short) && near(Math.max(width, height), long))
    ?.[0];
}
