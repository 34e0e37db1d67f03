// Prints a figure beside its bar. A miss makes the program exit with 1.

function report(label: string, value: number, bar: string, met: boolean): void {
  console.log(`  ${label}: ${Number(value.toPrecision(3))} (${bar})${met ? '' : '  MISSED'}`);
  if (!met) process.exitCode = 1;
}

export function atMost(label: string, value: number, bar: number): void {
  report(label, value, `at most ${Number(bar.toPrecision(3))}`, value <= bar);
}

export function atLeast(label: string, value: number, bar: number): void {
  report(label, value, `at least ${bar}`, value >= bar);
}
