export { leadersOf } from '../solve/loads.js';
