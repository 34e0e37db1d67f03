// The parser alone, without the package's tables of properties. Its types cover only the whole.

declare module 'css-tree/parser' {
  import { parse } from 'css-tree';
  export default parse;
}
