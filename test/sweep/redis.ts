// A real redis-server on a free loopback port, which ends with the test.

import { type ChildProcess, spawn } from 'node:child_process';
import { once } from 'node:events';
import { type AddressInfo, createServer } from 'node:net';
import { Redis } from 'ioredis';
import { onTestFinished } from 'vitest';

export async function freePort(): Promise<number> {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address() as AddressInfo;
  await once(server.close(), 'close');
  return port;
}

export class RedisServer {
  private process: ChildProcess | undefined;

  private constructor(
    readonly port: number,
    private readonly settings: string[],
  ) {}

  static async start(folder: string, ...settings: string[]): Promise<RedisServer> {
    const server = new RedisServer(await freePort(), ['--dir', folder, ...settings]);
    onTestFinished(() => server.kill());
    await server.revive();
    return server;
  }

  get url(): string {
    return `redis://127.0.0.1:${this.port}`;
  }

  /** Starts it, or starts it again on the same port and folder. */
  revive(): Promise<void> {
    const call = ['--bind', '127.0.0.1', '--port', `${this.port}`, '--save', '', ...this.settings];
    const child = spawn('redis-server', call, { stdio: ['ignore', 'pipe', 'inherit'] });
    this.process = child;
    return new Promise((resolve, reject) => {
      let log = '';
      child.on('error', reject).on('exit', () => reject(new Error(log)));
      child.stdout.on('data', (text) => {
        log += text;
        if (log.includes('Ready to accept connections')) resolve();
      });
    });
  }

  freeze(): void {
    this.process?.kill('SIGSTOP');
  }

  async kill(): Promise<void> {
    if (this.process?.kill('SIGKILL')) await once(this.process, 'exit');
  }

  client(): Redis {
    const client = new Redis(this.url, { maxRetriesPerRequest: null }).on('error', () => {});
    onTestFinished(() => client.disconnect());
    return client;
  }
}
