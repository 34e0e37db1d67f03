// Whether memory is checked. scripts/generate.mjs puts `true` here for the build that the tests run.

export const CHECKED = false;
