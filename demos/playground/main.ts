// The playground: opens scenes, and joins each to the view and the controls.

import type { Scene } from 'sessile';
import type { BackendChoice } from '../../src/compute/open.js';
import { cssColour } from '../../src/io/picture/colour.js';
import { WALL_COLOURS } from '../../src/io/picture/wall-map.js';
import { element, messageOf, write } from '../page.js';
import { History } from './history.js';
import { Keeper, keptWork } from './keeper.js';
import type { LayoutFile } from './layout.js';
import { hashOf, holdsScene, sceneIn } from './link.js';
import { PRESETS, presetGroups, presetScene } from './presets.js';
import { showReadout } from './readout.js';
import { download, isSceneFile, readLayout, readMask, readScene, sceneBlob } from './scene-files.js';
import { Session, type Work } from './session.js';
import { slider } from './slider.js';
import { Sliders } from './sliders.js';
import { connectSwitches, showSwitches } from './switches.js';
import { Tools } from './tools.js';
import { Gestures } from './view/gestures.js';
import { Viewport } from './view/viewport.js';

/** Degrees, for a layout that comes without a scene: glass that shows through a fluoropolymer. */
const LAYOUT_ANGLES = { wall: 115, drawn: 30 };
/** Characters. Past this, some mail and chat programs cut a link. */
const LONG_LINK = 8000;

/** Milliseconds, after which the visitor is told why the last scene is still there. */
const SLOW_OPENING = 700;
const MESHING = 'Meshing the starting shapes…';

const presets = element('preset', HTMLSelectElement);
const backends = element('backend', HTMLSelectElement);
const layers = element('layer', HTMLSelectElement);
const fromHere = element('from-here', HTMLInputElement);
const repeats = element('repeats', HTMLInputElement);
const keeper = new Keeper(showBusy);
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
  element('playground', HTMLElement).dataset.busy = String(
    attempts > 0 || keeper.busy || current?.session.busy === true,
  );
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

interface Opening {
  preset?: string;
  work?: Work;
  /** Called once the scene has opened, before it starts. */
  onOpen?(session: Session): void;
}

/** `source` names the scene in messages. */
async function open(scene: Scene, source: string, { preset = '', work, onOpen }: Opening = {}): Promise<void> {
  const ticket = ++asked;
  const backend = backends.value as BackendChoice;
  let session: Session;
  const slow = setTimeout(() => tell(MESHING), SLOW_OPENING);
  try {
    session = await Session.open(scene, { backend, repeats: repeats.checked }, work);
  } catch (error) {
    // The last scene runs on, and the menus should say so.
    [presets.value, backends.value] = [current?.preset ?? '', current?.backend ?? 'auto'];
    throw new Error(`${source}: ${messageOf(error)}`);
  } finally {
    clearTimeout(slow);
    if (element('message', HTMLElement).textContent === MESHING) tell('');
  }
  if (ticket !== asked) return session.close();
  current?.session.close();
  current = { session, tools: new Tools(session), preset, backend };
  presets.value = preset;
  element('layers', HTMLElement).hidden = true;
  element('if-cell', HTMLElement).hidden = !scene.cell;
  keeper.cancel();
  element('key', HTMLElement).hidden = !(scene.substrate ?? scene.cover ?? scene.solids);
  write('title', scene.name ?? (preset || 'Your own scene'));
  gestures.hand = current.tools;
  viewport.begin(session.setting);
  const timed = session.frame.progress.elapsed !== undefined;
  element('if-clock', HTMLElement).hidden = !timed;
  plots.clear(scene.ramp && scene.ramp.volume.length > 1 ? 'volume' : timed ? 'elapsed' : 'step', session.setting);
  const sliders = new Sliders(session);
  connectSwitches(session);
  let { edited } = session;
  fromHere.checked = edited;
  onOpen?.(session);
  session.start({
    onFrame(frame) {
      viewport.show(frame);
      plots.record(frame);
      showReadout(session);
      sliders.show();
      showSwitches(session);
      element('undo', HTMLButtonElement).disabled = session.work.past.length === 0;
      if (session.edited && (frame.end || session.paused)) keeper.keep(session, preset);
    },
    onEdit() {
      if (edited !== session.edited) fromHere.checked = edited = session.edited;
      // A link in the address would no longer be of what is shown.
      if (holdsScene(location.hash)) history.replaceState(history.state, '', addressOf(preset));
      keeper.keep(session, preset);
    },
    onError: complain,
    onBusy: showBusy,
  });
}

const addressOf = (preset: string): string => (preset ? `#${preset}` : location.pathname);

/** As a new page of the browser's history, so that Back leads to the work before it. */
function openAnew(scene: Scene, source: string, preset = ''): Promise<void> {
  const onOpen = (session: Session): void => {
    history.pushState(null, '', addressOf(preset));
    if (!preset) keeper.keep(session, preset);
  };
  return open(scene, source, { preset, onOpen });
}

async function openAddress(): Promise<void> {
  const [first] = PRESETS.keys();
  const openPreset = async (preset: string): Promise<void> => open(await presetScene(preset), preset, { preset });
  const kept = keptWork();
  try {
    if (kept) await open(kept.scene, 'Your last work', { preset: kept.preset, work: kept });
    else if (holdsScene(location.hash)) await open(await sceneIn(location.hash), 'The link');
    else await openPreset(location.hash.slice(1) || first);
  } catch (error) {
    if (!current) await openPreset(first);
    throw error;
  }
}

/** The menu of layers opens it anew, at the angles that it has by then. */
async function openLayout(layout: LayoutFile, angles = LAYOUT_ANGLES, layer?: string): Promise<void> {
  const { scene, warnings } = layout.sceneOf(angles, layer);
  await openAnew(scene, scene.name ?? '');
  layers.replaceChildren(new Option('All', ''), ...layout.layers.map((name) => new Option(name, name)));
  layers.value = layer ?? '';
  layers.onchange = () =>
    attempt(() => {
      const drawn = current?.session.scene.substrate?.layouts ? slider('layout-0').valueAsNumber : angles.drawn;
      return openLayout(layout, { wall: slider('angle').valueAsNumber, drawn }, layers.value || undefined);
    });
  element('layers', HTMLElement).hidden = layout.layers.length < 2;
  const named = `What ${scene.name} draws has an angle of ${angles.drawn}°, on a wall of ${angles.wall}°.`;
  tell([named, 'The sliders Drawing angle and Wall angle change them.', ...warnings].join(' '));
}

async function openMask(file: File): Promise<void> {
  const mask = await readMask(file);
  if (!current?.session.scene.substrate) throw new Error(`${file.name}: is a mask. Open a scene with a wall for it.`);
  current.tools.loadMask(mask);
  tell(`${file.name} is a mask: black has the brush’s angle of ${current.tools.angle}°, and white the wall’s.`);
}

/** A scene with the files that it refers to, a layout alone, or a picture alone, which is a mask. */
async function openFiles(files: readonly File[], asMask = false): Promise<void> {
  const file = files.find(isSceneFile);
  if (file) return openAnew(await readScene(file, files), file.name);
  if (files.length === 0) return;
  const layout = !asMask && (await readLayout(files[0]));
  return layout ? openLayout(layout) : openMask(files[0]);
}

function onPress(id: string, work: (session: Session) => unknown): void {
  element(id, HTMLButtonElement).onclick = () => attempt(() => current && work(current.session));
}

function sceneToSave(session: Session): Scene | Promise<Scene> {
  return fromHere.checked ? session.fromHere() : session.fromOwnDrops();
}

async function restart(session: Session): Promise<void> {
  const [{ checked }, { hidden }] = [fromHere, element('layers', HTMLElement)];
  await open(await sceneToSave(session), 'This scene', { preset: current?.preset, work: session.work });
  [fromHere.checked, element('layers', HTMLElement).hidden] = [checked, hidden];
}

presets.append(...presetGroups());
presets.onchange = () => {
  const preset = presets.value;
  void attempt(async () => openAnew(await presetScene(preset), preset, preset));
};
repeats.onchange = () => current?.session.repeat(repeats.checked);
backends.onchange = () => attempt(() => current && restart(current.session));
onPress('restart', async (session) => {
  await restart(session);
  if (fromHere.checked) tell('Restarted with the shape that you had made. Reset goes back to the scene as it came.');
});
onPress('reset', (session) => openAnew(session.work.draft.original, 'This scene', current?.preset));
onPress('undo', (session) => session.undo());
onPress('pause', (session) => {
  session.paused = !session.paused;
  showReadout(session);
});
onPress('export', async (session) => download(sceneBlob(await sceneToSave(session)), 'scene.json'));
onPress('picture', async () => download(await viewport.picture(), 'sessile.png'));
onPress('share', async (session) => {
  const hash = await hashOf(await sceneToSave(session));
  history.replaceState(history.state, '', hash);
  const length = `It has ${hash.length.toLocaleString('en')} characters, which some mail and chat programs cut. Export makes a file, and with the box unticked a link holds only the starting drops.`;
  const copied = await navigator.clipboard?.writeText(location.href).then(
    () => true,
    () => false,
  );
  const where = copied ? 'The link is copied, and is in the address bar too.' : 'The link is in the address bar.';
  tell(hash.length > LONG_LINK ? `${where} ${length}` : where);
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
window.onkeydown = ({ key, ctrlKey, metaKey }) => {
  if (key === 'z' && (ctrlKey || metaKey)) element('undo', HTMLButtonElement).click();
};
window.onpopstate = () => attempt(() => keeper.without(openAddress));
element('wall-key', HTMLElement).style.background = `linear-gradient(90deg, ${WALL_COLOURS.map(cssColour).join()})`;
await attempt(openAddress);
