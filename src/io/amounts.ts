export * from '../scene/amounts.js';
