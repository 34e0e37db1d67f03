// The playground: opens scenes, and joins each to the view and the controls.

import type { Scene } from 'sessile';
import type { BackendChoice } from '../../src/compute/open.js';
import { cssColour } from '../../src/io/picture/colour.js';
import { WALL_COLOURS } from '../../src/io/picture/wall-map.js';
import { element, messageOf, write } from '../page.js';
import { History } from './history.js';
import type { LayoutFile } from './layout.js';
import { hashOf, holdsScene, sceneIn } from './link.js';
import { PRESETS } from './presets.js';
import { showReadout } from './readout.js';
import { download, isSceneFile, readLayout, readMask, readScene, sceneBlob } from './scene-files.js';
import { Session } from './session.js';
import { connectSliders, showSliders, slider } from './sliders.js';
import { connectSwitches, showSwitches } from './switches.js';
import { Tools } from './tools.js';
import { Gestures } from './view/gestures.js';
import { Viewport } from './view/viewport.js';

/** Degrees: a fluoropolymer, around a layout that comes without a scene. */
const LAYOUT_WALL = 115;

const presets = element('preset', HTMLSelectElement);
const backends = element('backend', HTMLSelectElement);
const layers = element('layer', HTMLSelectElement);
const plots = new History();
const viewport = await Viewport.open(element('viewport', HTMLElement), (notice) => write('notice', notice));
const gestures = new Gestures(viewport);
let current: { session: Session; tools: Tools; preset: string; backend: BackendChoice } | undefined;
/** Counts the scenes asked for, so that a slow one cannot replace a later one. */
let asked = 0;
let attempts = 0;

function tell(text: string, kind: 'error' | 'news' = 'news'): void {
  write('message', text);
  element('message', HTMLElement).dataset.kind = kind;
}

const complain = (error: unknown): void => tell(messageOf(error), 'error');

function showBusy(): void {
  element('playground', HTMLElement).dataset.busy = String(attempts > 0 || current?.session.busy === true);
}

/** Whatever the work throws is shown on the page. */
async function attempt(work: () => unknown): Promise<void> {
  tell('');
  attempts++;
  showBusy();
  await Promise.resolve().then(work).catch(complain);
  attempts--;
  showBusy();
}

/** `source` names the scene in messages. */
async function open(scene: Scene, source: string, preset = ''): Promise<void> {
  const ticket = ++asked;
  const backend = backends.value as BackendChoice;
  let session: Session;
  try {
    session = await Session.open(scene, backend);
  } catch (error) {
    // The last scene runs on, and the menus should say so.
    [presets.value, backends.value] = [current?.preset ?? '', current?.backend ?? 'auto'];
    throw new Error(`${source}: ${messageOf(error)}`);
  }
  if (ticket !== asked) return session.close();
  current?.session.close();
  current = { session, tools: new Tools(session), preset, backend };
  presets.value = preset;
  if (!scene.substrate?.layouts) element('layers', HTMLElement).hidden = true;
  element('key', HTMLElement).hidden = !(scene.substrate ?? scene.cover ?? scene.solids);
  write('title', scene.name ?? 'Your own scene');
  gestures.hand = current.tools;
  viewport.begin(session.setting);
  const timed = session.frame.progress.elapsed !== undefined;
  element('if-clock', HTMLElement).hidden = !timed;
  plots.clear(scene.ramp && scene.ramp.volume.length > 1 ? 'volume' : timed ? 'elapsed' : 'step');
  connectSliders(session);
  connectSwitches(session);
  session.start({
    onFrame(frame) {
      viewport.show(frame);
      plots.record(frame);
      showReadout(session);
      showSliders(session);
      showSwitches(session);
    },
    onError: complain,
    onBusy: showBusy,
  });
}

function openPreset(name: string): Promise<void> {
  const [key, scene] = [...PRESETS].find(([key]) => key === name) ?? [...PRESETS][0];
  return open(scene, key, key);
}

async function openAddress(): Promise<void> {
  if (!holdsScene(location.hash)) return openPreset(location.hash.slice(1));
  try {
    await open(await sceneIn(location.hash), 'The link');
  } catch (error) {
    if (!current) await openPreset('');
    throw error;
  }
}

/** What is drawn takes the brush's angle. The menu of layers opens it anew. */
async function openLayout(layout: LayoutFile, wall: number, layer?: string): Promise<void> {
  const { scene, warnings } = layout.sceneOf({ wall, drawn: slider('brush-angle').valueAsNumber }, layer);
  await open(scene, scene.name ?? '');
  history.replaceState(null, '', location.pathname);
  layers.replaceChildren(new Option('All', ''), ...layout.layers.map((name) => new Option(name, name)));
  layers.value = layer ?? '';
  layers.onchange = () => attempt(() => openLayout(layout, slider('angle').valueAsNumber, layers.value || undefined));
  element('layers', HTMLElement).hidden = layout.layers.length < 2;
  tell(warnings.join(' '));
}

/** A scene with the files that it refers to, a layout alone, or a picture alone, which is a mask. */
async function openFiles(files: readonly File[], asMask = false): Promise<void> {
  const file = files.find(isSceneFile);
  const layout = !file && !asMask && files[0] && (await readLayout(files[0]));
  if (layout) return openLayout(layout, LAYOUT_WALL);
  if (!file) return files[0] && current?.tools.loadMask(await readMask(files[0]));
  await open(await readScene(file, files), file.name);
  element('layers', HTMLElement).hidden = true;
  history.replaceState(null, '', location.pathname);
}

function onPress(id: string, work: (session: Session) => unknown): void {
  element(id, HTMLButtonElement).onclick = () => attempt(() => current && work(current.session));
}

function sceneToSave(session: Session): Scene | Promise<Scene> {
  return element('from-here', HTMLInputElement).checked ? session.fromHere() : session.scene;
}

const restart = ({ scene }: Session): Promise<void> => open(scene, 'This scene', presets.value);

for (const [name, scene] of PRESETS) {
  const group = element(name.startsWith('paper-') ? 'paper-presets' : 'own-presets', HTMLOptGroupElement);
  group.append(new Option(scene.name ?? name, name));
}
presets.onchange = () => {
  history.replaceState(null, '', `#${presets.value}`);
  void attempt(openAddress);
};
backends.onchange = () => attempt(() => current && restart(current.session));
onPress('restart', restart);
onPress('pause', (session) => {
  session.paused = !session.paused;
  showReadout(session);
});
onPress('export', async (session) => download(sceneBlob(await sceneToSave(session)), 'scene.json'));
onPress('picture', async () => download(await viewport.picture(), 'sessile.png'));
onPress('share', async (session) => {
  history.replaceState(null, '', await hashOf(await sceneToSave(session)));
  try {
    await navigator.clipboard.writeText(location.href);
    tell('The link is copied, and is in the address bar too.');
  } catch {
    tell('The link is in the address bar.');
  }
});
for (const id of ['import', 'mask']) {
  const chooser = element(`${id}-files`, HTMLInputElement);
  onPress(id, () => chooser.click());
  chooser.onchange = () => {
    const files = [...(chooser.files ?? [])];
    // Or the same file could not be chosen twice.
    chooser.value = '';
    void attempt(() => openFiles(files, id === 'mask'));
  };
}
window.ondragover = (event) => event.preventDefault();
window.ondrop = (event) => {
  event.preventDefault();
  const files = [...(event.dataTransfer?.files ?? [])];
  void attempt(() => openFiles(files));
};
// A message stands until the visitor goes on.
viewport.holder.addEventListener('pointerdown', () => tell(''));
window.oninput = () => tell('');
window.onhashchange = () => attempt(openAddress);
element('wall-key', HTMLElement).style.background = `linear-gradient(90deg, ${WALL_COLOURS.map(cssColour).join()})`;
await attempt(openAddress);
