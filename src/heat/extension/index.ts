// The entry `sessile/extension`: stable Cⁿ extension of functions across a boundary.

export { InputError } from '../../errors.js';
export { extendAlongNormals, extendInterval, type Foot, type SpatialFunction, type Vector } from './extend.js';
export { type ExtensionRule, extensionRule } from './rule.js';
export { shrink } from './shrinking.js';
export type { ExtensionOptions } from './stencil.js';
export { rollOff } from './window.js';
