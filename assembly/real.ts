// The kernels' precision. scripts/generate.mjs compiles them a second time with f64 here.

export type real = f32;
