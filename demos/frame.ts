// What every page has around its content, put in as the demos are built.

import type { Plugin } from 'vite';

/** By file, in the order of the menu. */
export const PAGES = { 'index.html': 'Playground', 'benchmark.html': 'GPU against CPU', 'embedding.html': 'Embedding' };

const POLICY = "default-src 'self' data: blob:; script-src 'self' 'wasm-unsafe-eval'; style-src 'self' 'unsafe-inline'";

const HEAD = `<head>
    <meta charset="utf-8">
    <meta name="viewport" content="width=device-width, initial-scale=1">
    <meta http-equiv="Content-Security-Policy" content="${POLICY}">
    <link rel="icon" href="/icon.svg">
    <link rel="stylesheet" href="./site.css">`;

function header(path: string): string {
  const links = Object.entries(PAGES).map(
    ([file, name]) => `<a href="./${file}"${path.endsWith(file) ? ' aria-current="page"' : ''}>${name}</a>`,
  );
  return `<body>
    <header>
      <h1><img src="/icon.svg" alt="" width="26" height="26">sessile</h1>
      <nav>${links.join('\n')}</nav>
    </header>`;
}

export const frame: Plugin = {
  name: 'frame',
  transformIndexHtml: {
    // Before Vite looks for the styles and pictures that a page names.
    order: 'pre',
    handler: (html, { path }) => html.replace('<head>', HEAD).replace('<body>', header(path)),
  },
};
