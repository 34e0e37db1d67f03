// Runs in the report's page: lets the reader turn, move and zoom the picture, and step through the stages. The build
// bundles it on its own.

import type { View } from '../../picture/camera.js';
import type { Model } from '../../picture/model.js';
import { render } from '../../picture/render.js';
import { type Gallery, unpackGallery } from './packing.js';

const RADIANS_PER_PIXEL = 0.008;
const LOWEST_ELEVATION = 0.03;
const ARROW_PIXELS = 15;
const ARROWS: Record<string, number[]> = {
  ArrowLeft: [-1, 0],
  ArrowRight: [1, 0],
  ArrowUp: [0, -1],
  ArrowDown: [0, 1],
};
const ZOOM_KEYS: Record<string, number> = { '+': 1.25, '=': 1.25, '-': 0.8 };

function paint(canvas: HTMLCanvasElement, model: Model, view: View): void {
  const { rgb, width, height } = render(model, view, Math.max(1, canvas.width / (canvas.clientWidth || canvas.width)));
  const rgba = new Uint8ClampedArray(4 * width * height).fill(255);
  for (let pixel = 0; pixel < width * height; pixel++) {
    for (let c = 0; c < 3; c++) rgba[4 * pixel + c] = rgb[3 * pixel + c];
  }
  canvas.getContext('2d')?.putImageData(new ImageData(rgba, width, height), 0, 0);
}

/** Shows the plots of the chosen moment, and tells `choose` its index. */
function connectStepper(stepper: HTMLElement, choose: (index: number) => void): void {
  const [slider, caption] = [stepper.querySelector('input'), stepper.querySelector('output')];
  const moments = [...document.querySelectorAll<HTMLElement>('.moment')];
  if (!slider || !caption) return;
  const show = (): void => {
    for (const [i, moment] of moments.entries()) moment.hidden = i !== slider.valueAsNumber;
    caption.textContent = moments[slider.valueAsNumber].dataset.caption ?? '';
  };
  const move = (by: number): void => {
    slider.valueAsNumber += by;
    show();
    choose(slider.valueAsNumber);
  };
  slider.oninput = () => move(0);
  for (const button of stepper.querySelectorAll('button')) button.onclick = () => move(button.id === 'back' ? -1 : 1);
  stepper.hidden = false;
  show();
}

/** Puts a canvas in the place of the still picture. */
function enliven(still: HTMLImageElement, { models, home }: Gallery): void {
  const canvas = Object.assign(document.createElement('canvas'), {
    width: still.naturalWidth,
    height: still.naturalHeight,
    tabIndex: 0,
    role: 'img',
    ariaLabel: still.alt,
  });
  canvas.getContext('2d')?.drawImage(still, 0, 0);
  still.replaceWith(canvas);

  let model = models[models.length - 1];
  let view = home;
  let frame = 0;
  const show = (change: Partial<View>): void => {
    view = { ...view, ...change };
    cancelAnimationFrame(frame);
    frame = requestAnimationFrame(() => paint(canvas, model, view));
  };
  const drag = (dx: number, dy: number, pan: boolean): void => {
    const lowest = model.key ? LOWEST_ELEVATION : -Math.PI / 2;
    const elevation = Math.max(lowest, Math.min(Math.PI / 2, view.elevation + RADIANS_PER_PIXEL * dy));
    if (pan || model.dimension === 2) show({ x: view.x + dx, y: view.y + dy });
    else show({ azimuth: view.azimuth - RADIANS_PER_PIXEL * dx, elevation });
  };
  const zoom = (factor: number, x: number, y: number): void =>
    show({ scale: view.scale * factor, x: x + factor * (view.x - x), y: y + factor * (view.y - y) });

  // Lettering keeps its size on a narrow screen.
  if (canvas.clientWidth < canvas.width) show({});
  addEventListener('resize', () => show({}));

  const stepper = document.getElementById('stepper');
  if (stepper) {
    connectStepper(stepper, (index) => {
      model = models[index];
      show({});
    });
  }
  canvas.onpointerdown = (event) => canvas.setPointerCapture(event.pointerId);
  canvas.onpointermove = (event) => event.buttons && drag(event.movementX, event.movementY, event.shiftKey);
  canvas.ondblclick = () => show(home);
  canvas.onwheel = (event) => {
    // The wheel scrolls the page until the reader has clicked the picture.
    if (document.activeElement !== canvas) return;
    event.preventDefault();
    const stretch = canvas.width / canvas.clientWidth;
    zoom(event.deltaY < 0 ? 1.15 : 1 / 1.15, stretch * event.offsetX, stretch * event.offsetY);
  };
  canvas.onkeydown = (event) => {
    const [arrow, factor] = [ARROWS[event.key], ZOOM_KEYS[event.key]];
    if (event.ctrlKey || event.metaKey || !(arrow || factor)) return;
    event.preventDefault();
    if (arrow) drag(ARROW_PIXELS * arrow[0], ARROW_PIXELS * arrow[1], event.shiftKey);
    else zoom(factor, canvas.width / 2, canvas.height / 2);
  };
}

addEventListener('load', () => {
  const still = document.querySelector<HTMLImageElement>('#picture img');
  const json = document.querySelector('#gallery')?.textContent;
  if (still && json) enliven(still, unpackGallery(json));
});
