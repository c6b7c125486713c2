import { setTimeout as sleep } from 'node:timers/promises';

const POLL_MS = 100;

type Probe<T> = () => Promise<T | undefined | false> | T | undefined | false;

/** The first truthy result of `probe`, or undefined when the time is up. */
export async function poll<T>(probe: Probe<T>, timeoutMs: number): Promise<T | undefined> {
  const deadline = Date.now() + timeoutMs;
  for (;;) {
    const result = await probe();
    if (result) return result;
    if (Date.now() > deadline) return undefined;
    await sleep(POLL_MS);
  }
}

/** The first truthy result of `probe`. `what` completes "gave up waiting for". */
export async function waitUntil<T>(what: string, probe: Probe<T>, timeoutMs = 120_000): Promise<T> {
  const result = await poll(probe, timeoutMs);
  if (result === undefined) throw new Error(`gave up waiting for ${what} after ${timeoutMs / 1000} s`);
  return result;
}
