// Stands where a worker process would, and goes wrong in the way that its scene's name says.

process.on('message', ({ scene }) => {
  if (scene.name === 'throws') throw new RangeError('out of range');
  if (scene.name === 'dies') process.kill(process.pid, 'SIGKILL');
  while (scene.name === 'spins');
  process.send({ result: { status: 'finished', reason: String(process.pid) } });
});
