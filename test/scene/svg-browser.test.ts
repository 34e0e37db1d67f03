// SVG as we read it, against what Chromium draws.

import { type Browser, chromium, type Page } from 'playwright-core';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { read } from './read.js';

const SIDE = 200;
let browser: Browser;
let page: Page;

beforeAll(async () => {
  browser = await chromium.launch({ executablePath: '/usr/bin/chromium', args: ['--disable-background-networking'] });
  page = await browser.newPage();
});
afterAll(() => browser.close());

const svg = (body: string, root = 'width="200" height="200"'): string =>
  `<svg xmlns="http://www.w3.org/2000/svg" xmlns:xlink="http://www.w3.org/1999/xlink" ${root}>${body}</svg>`;

/** How dark each pixel is over white, in rows from the top. */
function drawn(text: string): Promise<number[]> {
  return page.evaluate(
    async ([source, side]) => {
      const image = new Image();
      image.src = `data:image/svg+xml,${encodeURIComponent(source)}`;
      await image.decode();
      const context = new OffscreenCanvas(side, side).getContext('2d') as OffscreenCanvasRenderingContext2D;
      context.drawImage(image, 0, 0, side, side);
      const { data } = context.getImageData(0, 0, side, side);
      return Array.from({ length: side * side }, (_, k) => (1 - data[4 * k + 1] / 255) * (data[4 * k + 3] / 255));
    },
    [text, SIDE] as const,
  );
}

const OUTLINES: Record<string, string> = {
  'basic shapes':
    svg(`<rect x="10" y="10" width="60" height="40" rx="12"/><rect x="80" y="5%" width="1in" height="9mm" ry="90"/>
    <circle cx="40" cy="90" r="10%"/><ellipse cx="120" cy="90" rx="40" ry="12pt"/><polygon points="10,190 50-1 90,190"
    fill="#888"/><polyline points="100 130,190 140 150 190"/>`),
  'path data': svg(`<path d="M10 10h40v30l-20-10zm60 0c30-10 50 40 10 40s-20-10-10-20Z M120 40q20-50 40 0t30 0z
    M20 100a30 15 20 1 0 30 10zM90 100A20 20 0 0 1 110 120zM130 100a5 3 40 0120 30zM20 170a25 20-30 1 1 20 15z
    M100 160a30 30 0 0 0 40 20Z l20-20h20"/>`),
  'both fill rules':
    svg(`<path d="M50 5L80 95L3 40H97L20 95z"/><path fill-rule="evenodd" d="M150 5L180 95L103 40H197L120 95z"/>
    <path d="M10 110h80v80h-80zM30 130v40h40v-40z"/><path d="M110 110h80v80h-80zM130 130h40v40h-40z"/>`),
  transforms: svg(`<g transform="translate(100,20) rotate(30) scale(1.5 -.5)"><rect width="40" height="30"/></g>
    <rect transform="rotate(20 50 100)skewX(25)" y="80" width="30" height="30"/>
    <circle transform="matrix(1 .4 -.6 2 150 110) skewY(10)" r="15"/>
    <rect x="20" y="150" width="50" height="20" style="transform: rotate(.1turn); transform-box: fill-box; transform-origin: center"/>
    <rect width="20" height="20" style="transform: translate(50%, 160px) scaleX(2)"/>`),
  strokes: svg(`<g fill="none" stroke="black" stroke-width="12"><path d="M15 15h50l-30 40"/>
    <path d="M90 15h40l-40 15" stroke-linecap="square"/><path d="M150 15h35l-30 40" stroke-linejoin="round" stroke-linecap="round"/>
    <path d="M15 80h40v30z" stroke-linejoin="bevel"/><path d="M80 110c60-80-30-80 50 0"/><path d="M170 90z" stroke-linecap="round"/>
    <rect x="20" y="140" width="40" height="40" rx="2"/><path d="M85 180V150a3 3 0 0 1 3-3h25"/>
    <line x2="20" y2="30" transform="translate(130 140) scale(2 1)"/>
    <line y2="10" transform="translate(185 120) scale(4)" vector-effect="non-scaling-stroke"/></g>`),
  dashes:
    svg(`<g fill="none" stroke="black" stroke-width="8"><rect x="20" y="20" width="70" height="50" stroke-dasharray="30 8 5"/>
    <path d="M120 20l60 20-50 50" stroke-dasharray="20,12" stroke-dashoffset="-7" stroke-linecap="round"/>
    <path d="M20 150q80-70 160 20" pathLength="10" stroke-dasharray="1"/></g>`),
  'clones and viewports':
    svg(`<defs><path id="a" d="M0 0h30l-10 20z"/><symbol id="s" viewBox="0 0 10 20"><circle cx="5" cy="10" r="7"/></symbol>
    <g id="b" stroke="black"><use xlink:href="#a" fill="none"/><use href="#a" x="35"/></g></defs>
    <use href="#b" x="10" y="10" transform="scale(2)" stroke-width="3"/><use href="#s" y="80" width="80" height="60"/>
    <svg x="100" y="80" width="80" height="40" viewBox="5 5 10 10" preserveAspectRatio="xMinYMax slice"><circle cx="10" cy="10" r="5"/></svg>
    <switch><foreignObject requiredExtensions="a"/><rect y="160" width="50" height="20"/><rect width="200" height="200"/></switch>`),
  'clip paths':
    svg(`<clipPath id="a"><circle cx="50" cy="50" r="35"/><rect x="60" y="40" width="60" height="20"/></clipPath>
    <clipPath id="b" clipPathUnits="objectBoundingBox"><path clip-rule="evenodd" d="M0 0H1L.5 1zM.4.2h.2v.2h-.2z"/></clipPath>
    <rect width="200" height="30" fill="#666"/><g clip-path="url(#a)" transform="translate(10)"><rect width="100" height="70"/>
    <circle cx="40" cy="20" r="25" fill="white"/></g><circle cx="120" cy="140" r="50" clip-path="url('#b')"/>`),
  'the cascade':
    svg(`<style>/* c */ :root { --c: #777 } :root > rect { fill: var(--c) } .a { fill: black } g rect { fill: none }
    #b { fill: #bbb } rect.c { fill: white !important } @media print { * { display: none } } circle:nth-of-type(2) { r: 25px }
    a:hover, [data-x="1"] { stroke: currentColor; stroke-width: .5em }</style>
    <rect width="40" height="40" fill="black"/><rect class="a" x="50" width="40" height="40"/>
    <g><rect x="100" width="40" height="40"/><rect id="b" class="a" x="150" width="40" height="40"/></g>
    <rect y="50" width="190" height="40" style="fill: var(--none, rgb(60 60 60))"/><rect class="c" y="60" width="90" height="20" style="fill:black"/>
    <circle cx="30" cy="140" r="20" data-x="1" color="gray" fill="transparent"/><circle cx="100" cy="140" r="5"/>`),
  'hidden layers':
    svg(`<g style="display:none"><rect width="90" height="90"/></g><g visibility="hidden"><rect x="100" width="90" height="90"/>
    <rect y="100" width="90" height="90" visibility="visible"/></g><rect x="100" y="100" width="90" height="90" opacity="0"/>`),
  'a page that is sized in style': svg(
    '<circle r="40" cx="20"/>',
    'viewBox="-50 -25 100 100" style="width:200px;height:150pt;background:#ccc"',
  ),
  'a page of another shape than its viewBox': svg(
    '<circle r="40" cx="20"/>',
    'viewBox="-50 -25 100 50" width="200" height="200"',
  ),
  'a prefix and entities': `<!DOCTYPE s:svg [<!ENTITY ns "http://www.w3.org/2000/svg"><!ENTITY st "fill:#444;">]>
    <s:svg xmlns:s="&ns;" xmlns:x="urn:x" viewBox="0 0 9 9"><s:circle cx="4" cy="3" r="2" style="&st;"/><x:rect width="9" height="9"/></s:svg>`,
};

const PIXELS: Record<string, string> = {
  'opacity on the root': svg('<style>svg { opacity: 0.5 }</style><circle cx="30mm" cy="72pt" r="15mm"/>'),
  'a gradient and variables': `<s:svg xmlns:s="http://www.w3.org/2000/svg" viewBox="0 0 9 9" style="--c:#888;width:1in;height:1in">
    <s:linearGradient id="g"><s:stop stop-color="black"/><s:stop offset="1" style="stop-color:var(--c)"/></s:linearGradient>
    <s:style>#r { fill: url(#g) }</s:style><s:rect id="r" x="1" y="1" width="6" height="3"/><s:use href="#r" y="4"/></s:svg>`,
};

test.each([...Object.entries(OUTLINES), ...Object.entries(PIXELS)])(
  'a mask with %s is as Chromium draws it',
  async (name, text) => {
    const substrate = { angle: 90, image: { file: 'mask', size: [2, 2], black: 0, white: 90 } };
    const { problem, warnings } = await read({ substrate, drops: [{ radius: 1 }] }, { mask: Buffer.from(text) });
    const ours = problem.solid?.flatWall?.mean.average({ x: -1, y: -1, cell: 2 / SIDE, nx: SIDE, ny: SIDE }) ?? [];
    const theirs = await drawn(text);
    const gaps = theirs.map((dark, k) => Math.abs(dark - ours[(SIDE - 1 - Math.floor(k / SIDE)) * SIDE + (k % SIDE)]));
    expect(theirs.filter((dark) => dark > 0.1).length).toBeGreaterThan(2000);
    // Chromium's anti-aliasing is good to about a quarter of a pixel.
    expect(gaps.flatMap((gap, k) => (gap > 0.4 ? `(${k % SIDE}, ${Math.floor(k / SIDE)})` : [])).slice(0, 9)).toEqual(
      [],
    );
    expect(gaps.reduce((sum, gap) => sum + gap) / SIDE ** 2).toBeLessThan(0.003);
    expect([...warnings].map((warning) => warning.includes('is drawn in pixels'))).toEqual(
      name in PIXELS ? [true] : [],
    );
  },
);
