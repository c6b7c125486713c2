import { fstatSync, statSync, writeSync } from 'node:fs';

export interface Output {
  readonly isTerminal: boolean;
  readonly write: (text: string) => void;
  /** Whether all that was written has surely left the process. */
  readonly isFlushed: () => boolean;
}

/**
 * Standard output or error. Node's streams for them are slow to load, so files and pipes are written
 * directly. The stream takes over for a terminal, and for good once a write would wait or has failed.
 */
export function openOutput(fd: 1 | 2, onError: (error: NodeJS.ErrnoException) => void): Output {
  const openStream = (): NodeJS.WriteStream => (fd === 1 ? process.stdout : process.stderr).on('error', onError);
  let stream = mayBeTerminal(fd) ? openStream() : undefined;
  return {
    isTerminal: stream?.isTTY === true,
    isFlushed: () => stream === undefined,
    write(text) {
      let rest = Buffer.from(text);
      try {
        while (!stream && rest.length > 0) rest = rest.subarray(writeSync(fd, rest));
      } catch {
        stream = openStream();
      }
      stream?.write(rest);
    },
  };
}

function mayBeTerminal(fd: number): boolean {
  const stats = fstatSync(fd);
  return stats.isCharacterDevice() && stats.rdev !== statSync('/dev/null', { throwIfNoEntry: false })?.rdev;
}
