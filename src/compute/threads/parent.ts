// A helper thread's line to the thread that started it, in Node or in a browser.

const port = globalThis.process?.getBuiltinModule?.('node:worker_threads').parentPort;

export const parent = {
  listen<Message>(receive: (message: Message) => void): void {
    if (port) port.on('message', receive);
    else globalThis.onmessage = ({ data }) => receive(data);
  },
  post(message: unknown): void {
    if (port) port.postMessage(message);
    else globalThis.postMessage(message);
  },
};
