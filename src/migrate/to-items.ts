export { stabilise as toPub, stabilise as toMacroV } from './stabilise.js';
