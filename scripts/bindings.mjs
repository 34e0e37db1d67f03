// A transform for AssemblyScript's compiler that writes the TypeScript side of a module: the signature of each export,
// with pointers typed by what they point to, and a reader for each record that an export returns.

const NUMBERS = new Set(['i32', 'u32', 'usize', 'f32', 'f64', 'u16', 'u8']);

function typeOf(type, isResult) {
  const target = type.getClass();
  if (!target) {
    const name = type.toString();
    // WebAssembly takes a boolean for a number, and gives a number back.
    if (name === 'bool') return isResult ? '0 | 1' : 'boolean';
    return NUMBERS.has(name) ? 'number' : name;
  }
  const { name } = target.prototype;
  const to = name === 'Span' ? target.typeArguments[0].toString() : name;
  return `Pointer<'${to}'>${type.isNullableReference ? ' | 0' : ''}`;
}

function fieldsOf(record) {
  return [...record.members.values()].flatMap(({ name, instance }) =>
    instance?.memoryOffset >= 0 ? [[name, instance]] : [],
  );
}

function readerOf(record) {
  const fields = fieldsOf(record).flatMap(([name, { type, memoryOffset }]) => {
    if (type.toString() === 'f64') return `${name}: views.reals[(at >> 3) + ${memoryOffset / 8}]`;
    if (type.byteSize !== 4) return [];
    return `${name}: views.words[(at >> 2) + ${memoryOffset / 4}]${type.getClass() ? ` as ${typeOf(type)}` : ''}`;
  });
  const { name } = record.prototype;
  return `export const read${name} = (views: Views, at: Pointer<'${name}'>) => ({ ${fields.join(', ')} });\n`;
}

const PREAMBLE = `/** An address in bytes, of an array of these or of one record. */
export type Pointer<To extends string> = number & { readonly to: To };
export interface Views { readonly reals: Float64Array; readonly words: Int32Array }
`;

/** `text` holds the bindings once the module has been compiled. */
export function bindings() {
  const made = { text: '' };
  let program;
  made.transform = {
    afterInitialize(initialised) {
      program = initialised;
    },
    afterCompile() {
      const { filesByName, resolver } = program;
      const entry = [...filesByName.values()].find(
        ({ source }) => !source.isLibrary && source.normalizedPath.endsWith('index.ts'),
      );
      const records = new Set();
      const lines = [...entry.exports].map(([name, prototype]) => {
        const { signature } = resolver.resolveFunction(prototype, null);
        const names = prototype.declaration.signature.parameters.map((parameter) => parameter.name.text);
        const parameters = signature.parameterTypes.map((type, i) => `${names[i]}: ${typeOf(type, false)}`);
        const result = signature.returnType.getClass();
        if (result && result.prototype.name !== 'Span') records.add(result);
        return `  ${name}(${parameters.join(', ')}): ${typeOf(signature.returnType, true)};\n`;
      });
      made.text = `${PREAMBLE}export interface Exports {\n${lines.join('')}}\n${[...records].map(readerOf).join('')}`;
    },
  };
  return made;
}
