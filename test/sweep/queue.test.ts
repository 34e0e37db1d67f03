import { execFileSync } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { type AddressInfo, connect, createServer } from 'node:net';
import { join } from 'node:path';
import { createServer as createTlsServer } from 'node:tls';
import { Queue, Worker } from 'bullmq';
import { expect, onTestFinished, test } from 'vitest';
import { parseAddress } from '../../src/app/sweep/queue/address.js';
import { encodePng } from '../../src/io/picture/png.js';
import { CLI, filesUnder, launch, QUICK_SCENE, sessile, start } from '../cli/command.js';
import { scratchFolders } from '../io/scratch.js';
import { freePort, RedisServer } from './redis.js';
import { angleStudy, childrenOf, ENDLESS, expectAngles, recordsIn, rowsOf, SWEEP, until, withStudy } from './study.js';

const scratch = scratchFolders();
const WHITE_PNG = encodePng({ width: 1, height: 1, rgb: Uint8Array.of(255, 255, 255) });
const MASKED = {
  ...QUICK_SCENE,
  substrate: { angle: 150, image: { file: 'mask.png', size: [8, 8], black: 150, white: 90 } },
};

/** Ends with the test, whatever becomes of that. */
function begin(folder: string, ...call: string[]): ReturnType<typeof start> {
  const started = start(folder, ...call);
  onTestFinished(() => void started.child.kill('SIGKILL'));
  return started;
}

/** In a folder of its own, where the sweep's files are not. */
function worker(url: string, ...flags: string[]): ReturnType<typeof start> {
  return begin(scratch(), 'worker', '--queue', url, '--workers', '1', '--lease', '1', ...flags);
}

/** The angles of `angleStudy`, by way of a mask. */
function maskedStudy(count: number): string {
  const vary = [{ key: 'substrate.image.white', from: 40, to: 39 + count, count }];
  const folder = withStudy(scratch(), { scene: MASKED, vary });
  writeFileSync(join(folder, 'mask.png'), WHITE_PNG);
  return folder;
}

test.each([
  ['empty', []],
  ['with its log of writes', ['--appendonly', 'yes']],
  ['with an old snapshot', ['--dbfilename', 'old.rdb']],
])('every point comes once when a worker is lost and Redis restarts %s', async (_, settings) => {
  const count = 16;
  const folder = maskedStudy(count);
  const redis = await RedisServer.start(scratch(), ...settings);
  const client = redis.client();
  const sweep = begin(folder, ...SWEEP, '--queue', redis.url);
  const doomed = worker(redis.url);
  await until(() => client.llen('bull:sessile:active'));
  if (settings.includes('old.rdb')) await client.save();
  await until(() => recordsIn(folder).length > 0);
  doomed.child.kill('SIGKILL');
  const survivor = worker(redis.url, '--idle', '0');
  // It starts a process once it holds a job.
  await until(() => childrenOf(survivor.child.pid).length);
  await redis.kill();
  const stamps = (names: string[]): number[] => names.map((name) => statSync(join(folder, 'out/points', name)).mtimeMs);
  const stored = recordsIn(folder);
  const first = stamps(stored);
  expect(stored.length).toBeLessThan(count);
  await redis.revive();

  const { status, stderr } = await sweep.ended;
  expect(stderr).toContain('Redis is back');
  expect(status).toBe(0);
  expectAngles(rowsOf(folder), count);
  expect(stamps(stored)).toEqual(first);
  expect(await client.keys('sessile:file:*')).toEqual([]);
  survivor.child.kill('SIGTERM');
  expect((await survivor.ended).status).toBe(0);
});

test('a killed sweep collects what the workers did meanwhile, and idle workers exit', async () => {
  const folder = withStudy(scratch(), angleStudy(4));
  const redis = await RedisServer.start(scratch());
  const client = redis.client();
  const first = begin(folder, ...SWEEP, '--queue', redis.url);
  await until(async () => (await client.llen('bull:sessile:wait')) === 4);
  first.child.kill('SIGKILL');
  expect(await worker(redis.url, '--idle', '0.3').ended).toMatchObject({
    status: 0,
    stderr: expect.stringContaining('Points done: 4'),
  });
  expect((await sessile(folder, ...SWEEP, '--queue', redis.url)).status).toBe(0);
  expectAngles(rowsOf(folder), 4);
  expect(await client.zcard('bull:sessile:completed')).toBe(0);
});

test('a stopped worker hands its point back, and a stopped sweep takes it out', async () => {
  const folder = withStudy(scratch(), { scene: ENDLESS, vary: [{ key: 'substrate.angle', values: [60] }] });
  const redis = await RedisServer.start(scratch());
  const client = redis.client();
  const [sweep, busy] = [begin(folder, ...SWEEP, '--queue', redis.url), worker(redis.url)];
  await until(() => childrenOf(busy.child.pid).length);
  busy.child.kill('SIGTERM');
  expect((await busy.ended).status).toBe(0);
  expect(await client.llen('bull:sessile:wait')).toBe(1);
  sweep.child.kill('SIGINT');
  expect((await sweep.ended).status).toBe(1);
  expect(await client.llen('bull:sessile:wait')).toBe(0);
  expect(rowsOf(folder)).toMatchObject([{ status: 'missing' }]);
});

test('a worker reads no file of its own for a job, and outlives jobs that it cannot read', async () => {
  const redis = await RedisServer.start(scratch());
  const queue = new Queue('sessile', { connection: redis.client() }).on('error', () => {});
  const home = scratch();
  writeFileSync(join(home, 'mask.png'), WHITE_PNG);
  const job = { formatVersion: 1, batch: 'a'.repeat(64), files: [], timeout: 0 };
  await queue.add('point', { ...job, formatVersion: 2, scene: QUICK_SCENE });
  for (const file of ['mask.png', join(home, 'mask.png')]) {
    const substrate = { ...MASKED.substrate, image: { ...MASKED.substrate.image, file } };
    await queue.add('point', { ...job, scene: { ...MASKED, substrate } });
  }
  expect((await sessile(home, 'worker', '--queue', redis.url, '--workers', '1', '--idle', '0.3')).status).toBe(0);
  const refused = { status: 'invalid', reason: expect.stringContaining('mask.png: was not sent with the job') };
  expect((await queue.getCompleted()).map(({ returnvalue }) => returnvalue)).toEqual([refused, refused]);
  expect((await queue.getFailed())[0].failedReason).toContain('needs a newer sessile');
});

test('a worker without its back end hands its point back, and a job that keeps failing is given up', async () => {
  const folder = withStudy(scratch(), angleStudy(2));
  const redis = await RedisServer.start(scratch());
  const sweep = begin(folder, ...SWEEP, '--queue', redis.url);
  const call = [CLI, 'worker', '--queue', redis.url, '--workers', '1', '--backend', 'webgpu'];
  const unfit = await launch(scratch(), process.execPath, call, { SESSILE_ADAPTER: 'no such adapter' }).ended;
  expect(unfit).toMatchObject({ status: 1, stderr: expect.stringContaining('no WebGPU adapter was found') });
  expect(await redis.client().llen('bull:sessile:wait')).toBe(2);

  const refusing = new Worker('sessile', () => Promise.reject(new Error('not today')), { connection: redis.client() });
  const { status } = await sweep.ended;
  await refusing.close();
  expect(status).toBe(1);
  const givenUp = { status: 'crashed', message: 'its job failed 3 times: not today' };
  expect(rowsOf(folder)).toMatchObject([givenUp, givenUp]);
});

test('a password opens the server, and is in no message and no result', async () => {
  const password = 'pa55/w@rd';
  const folder = withStudy(scratch(), angleStudy(2));
  const redis = await RedisServer.start(scratch(), '--requirepass', password);
  const at = (secret: string): string => `redis://:${secret}@127.0.0.1:${redis.port}`;
  const right = at(encodeURIComponent(password));
  const byVariable = launch(scratch(), process.execPath, [CLI, 'worker', '--queue', redis.url, '--idle', '0'], {
    SESSILE_REDIS_PASSWORD: password,
  });
  onTestFinished(() => void byVariable.child.kill('SIGKILL'));
  const ends = [
    await sessile(folder, ...SWEEP, '--queue', right),
    await sessile(folder, ...SWEEP, '--queue', at('pa55-wrong')),
    await sessile(folder, ...SWEEP, '--queue', at(password)),
    await sessile(folder, 'worker', `--queu=${right}`),
  ];
  byVariable.child.kill('SIGTERM');
  ends.push(await byVariable.ended);
  expect(ends.map(({ status }) => status)).toEqual([0, 2, 2, 2, 0]);
  expect(JSON.stringify([ends, filesUnder(folder)])).not.toContain('pa55');
  expect(readFileSync(join(folder, 'out/sweep.csv'), 'utf8')).toContain('equilibrium');
});

test('rediss:// names the server to a front that asks for it, as hosted Redis does, and checks its certificate', async () => {
  const [key, cert] = ['key.pem', 'cert.pem'].map((name) => join(scratch(), name));
  const request = 'req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -subj /CN=localhost'.split(' ');
  execFileSync('openssl', [...request, '-keyout', key, '-out', cert], { stdio: 'pipe' });
  const redis = await RedisServer.start(scratch());
  const front = createTlsServer({ key: readFileSync(key), cert: readFileSync(cert) }, (socket) => {
    socket.on('error', () => {});
    if (socket.servername !== 'localhost') socket.destroy();
    else socket.pipe(connect(redis.port, '127.0.0.1').on('error', () => {})).pipe(socket);
  }).listen(0, '127.0.0.1');
  onTestFinished(() => void front.close());
  await once(front, 'listening');
  const url = `rediss://localhost:${(front.address() as AddressInfo).port}`;
  const folder = withStudy(scratch(), angleStudy(2));
  expect(await sessile(folder, ...SWEEP, '--queue', url)).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('certificate is not trusted'),
  });
  const [sweep, served] = [SWEEP, ['worker', '--workers', '1']].map((call) => {
    const started = launch(folder, process.execPath, [CLI, ...call, '--queue', url], { NODE_EXTRA_CA_CERTS: cert });
    onTestFinished(() => void started.child.kill('SIGKILL'));
    return started;
  });
  expect((await sweep.ended).status).toBe(0);
  served.child.kill('SIGTERM');
  expectAngles(rowsOf(folder), 2);
});

test('a Redis that is not there, or says nothing, is named before anything is written', async () => {
  const folder = withStudy(scratch(), angleStudy(2));
  const mute = createServer((socket) => socket.on('error', () => {})).listen(0, '127.0.0.1');
  onTestFinished(() => void mute.close());
  await once(mute, 'listening');
  const [closed, silent] = [await freePort(), (mute.address() as AddressInfo).port].map(
    (port) => `redis://127.0.0.1:${port}`,
  );
  const ends = await Promise.all([sessile(folder, ...SWEEP, '--queue', closed), worker(silent).ended]);
  expect(ends).toMatchObject([
    { status: 1, stderr: `error: cannot use Redis at ${closed}: nothing is listening there\n` },
    { status: 1, stderr: `error: cannot use Redis at ${silent}: it does not answer\n` },
  ]);
  expect(existsSync(join(folder, 'out'))).toBe(false);
});

test.each(['kill', 'freeze'] as const)('sweep and worker exit when Redis stays away after a %s', async (mishap) => {
  const folder = withStudy(scratch(), { scene: ENDLESS, vary: [{ key: 'substrate.angle', values: [60] }] });
  const redis = await RedisServer.start(scratch());
  const sweep = begin(folder, ...SWEEP, '--queue', redis.url, '--patience', '1');
  const busy = worker(redis.url, '--patience', '1');
  await until(() => childrenOf(busy.child.pid).length);
  await redis[mishap]();
  for (const { status, stderr } of await Promise.all([sweep.ended, busy.ended])) {
    expect(stderr).toContain(`error: gave up on Redis at ${redis.url} after 1 s`);
    expect(status).toBe(1);
  }
});

test('an address is taken apart, and shown without its credentials', () => {
  expect(parseAddress('rediss://ann:a%2Fb@[::1]:7000/3')).toEqual({
    shown: 'rediss://[::1]:7000/3',
    options: { host: '::1', port: 7000, db: 3, username: 'ann', password: 'a/b', tls: {} },
  });
  for (const wrong of ['', 'host:6379', 'http://host', 'redis://', 'redis://ann:12/34@host', 'redis://host?path=x']) {
    expect(() => parseAddress(wrong)).toThrow('--queue must be redis://');
  }
});
