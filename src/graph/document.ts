export type * from './document-model.js';
