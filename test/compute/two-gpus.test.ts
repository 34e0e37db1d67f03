import { expect, test, vi } from 'vitest';
import { findAdapter, listAdapters } from '../../src/compute/node/index.js';

// Dawn, as it answers on a machine whose driver has two GPUs.
vi.mock('webgpu', () => {
  const names = ['Acme Big 900', 'Acme(R) Small 20'];
  const requestAdapter = async (flags: string[]) => {
    if (flags.some((flag) => flag.startsWith('backend='))) return null;
    const wanted = flags.find((flag) => flag.startsWith('adapter='))?.slice('adapter='.length) ?? '';
    const name = names.find((each) => each.includes(wanted));
    const list = names.map((each) => `\n * backend: 'vulkan', name: '${each}'`).join('');
    if (!name) throw new Error(`no adapter with name '${wanted}' found\nAvailable adapters:${list}`);
    return { info: { device: name.toLowerCase().replace(/\W+/g, '-') }, features: new Set(), limits: {} };
  };
  return { create: (flags: string[]) => ({ requestAdapter: () => requestAdapter(flags) }) };
});

test('both GPUs of one driver are listed, and the second can be chosen by its usual name', async () => {
  expect((await listAdapters()).map(({ name }) => name)).toEqual(['acme-big-900', 'acme-r-small-20']);
  expect((await findAdapter(false))?.info.device).toBe('acme-big-900');
  expect((await findAdapter(false, 'Small 20'))?.info.device).toBe('acme-r-small-20');
});
