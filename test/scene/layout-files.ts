// Small layouts, written as their formats specify.

type Values = number[] | string;

/** A GDSII record. The low byte of its type tells its values: 1 and 2 short, 3 long, 5 real, 6 text. */
function record(type: number, values: Values = []): Buffer {
  const parts = typeof values === 'string' ? [Buffer.from(values + '\0'.repeat(values.length % 2))] : [];
  for (const value of typeof values === 'string' ? [] : values) {
    const part = Buffer.alloc({ 3: 4, 5: 8 }[type & 0xff] ?? 2);
    if (part.length === 8) {
      const power = Math.floor(Math.log2(value) / 4) + 1;
      part.writeBigUInt64BE((BigInt(power + 64) << 56n) | BigInt(Math.round((value / 16 ** power) * 2 ** 56)));
    } else if (part.length === 4) part.writeInt32BE(value);
    else part.writeUInt16BE(value);
    parts.push(part);
  }
  const head = Buffer.alloc(4);
  head.writeUInt32BE((4 + Buffer.concat(parts).length) * 2 ** 16 + type);
  return Buffer.concat([head, ...parts]);
}

/** Coordinates are in µm. */
function element(type: number, points: number[], ...fields: Buffer[]): Buffer {
  const nanometres = points.map((value) => Math.round(1000 * value));
  return Buffer.concat([record(type), ...fields, record(0x1003, nanometres), record(0x1100)]);
}

const onLayer = ([layer, type]: number[]): Buffer[] => [record(0x0d02, [layer]), record(0x0e02, [type])];

export const gds = {
  library: (cells: Record<string, Buffer[]>): Buffer =>
    Buffer.concat([
      record(0x0002, [600]),
      record(0x0305, [1e-3, 1e-9]),
      ...Object.entries(cells).flatMap(([name, all]) => [record(0x0502), record(0x0606, name), ...all, record(0x0700)]),
      record(0x0400),
    ]),
  box: (x0: number, y0: number, x1: number, y1: number, layer = [1, 0]): Buffer =>
    element(0x0800, [x0, y0, x1, y0, x1, y1, x0, y1, x0, y0], ...onLayer(layer)),
  path: (points: number[], width: number, ends: number): Buffer =>
    element(0x0900, points, ...onLayer([1, 0]), record(0x2102, [ends]), record(0x0f03, [1000 * width])),
  text: (): Buffer => element(0x0c00, [0, 0], record(0x0d02, [1]), record(0x1906, 'label')),
  place: (name: string, at: number[], { mirrored = false, times = 1, degrees = 360 } = {}): Buffer => {
    const bearing = [record(0x1a01, [mirrored ? 0x8000 : 0]), record(0x1b05, [times]), record(0x1c05, [degrees])];
    return element(0x0a00, at, record(0x1206, name), ...bearing);
  },
  array: (name: string, count: number, pitch: number): Buffer =>
    element(0x0b00, [0, 0, count * pitch, 0, 0, count * pitch], record(0x1206, name), record(0x1302, [count, count])),
};

/** Codes and values are given in turn, with blanks between them. The unit is the millimetre. */
export function dxf(entities: string, blocks = '', tables = ''): Buffer {
  const sections = { HEADER: '9 $INSUNITS 70 4', TABLES: tables, BLOCKS: blocks, ENTITIES: entities };
  const text = Object.entries(sections).map(([name, body]) => `0 SECTION 2 ${name} ${body} 0 ENDSEC`);
  return Buffer.from(`${text.join(' ')} 0 EOF `.replace(/\s+/g, '\r\n'));
}

/** Coordinates are in hundredths of a millimetre. */
export function gerber(commands: string): Buffer {
  return Buffer.from(`%FSLAX42Y42*%\n%MOMM*%\n${commands}\nM02*\n`);
}

/** A page of 100 mm, in millimetres. */
export function svg(body: string): Buffer {
  const namespaces = 'xmlns="http://www.w3.org/2000/svg" xmlns:inkscape="http://www.inkscape.org/namespaces/inkscape"';
  return Buffer.from(`<svg ${namespaces} width="10cm" height="10cm" viewBox="0 0 100 100">\n${body}</svg>`);
}
