// The names and numbers in a pod, each mostly right.
import type { Dice } from './dice';

export const name = (dice: Dice): string =>
  dice.mostly(['a', 'b', 'data-1', '1a'], ['', 'A', 'a.b', 'a_b', 'a'.repeat(64)]);
export const key = (dice: Dice): string =>
  dice.mostly(['a', 'example.com/B', 'a_b.c'], ['', 'a b', 'A.com/b', 'a/b/c']);
export const value = (dice: Dice): string => dice.mostly(['a', '', 'A_1', '4'], ['a b', '-1', 'a/b']);
export const port = (dice: Dice): number => dice.mostly([1, 80, 8080, 65535], [0, -1, 65536]);
export const portName = (dice: Dice): string =>
  dice.mostly(['http', 'a-1', '1a'], ['', '80', 'a--b', 'HTTP', 'a'.repeat(16)]);
export const count = (dice: Dice): number => dice.mostly([1, 1, 30], [0, -1]);
export const path = (dice: Dice): string => dice.mostly(['a', 'a/b', 'a..b'], ['', '/a', '../a', 'a/../b', '..a']);
export const id = (dice: Dice): number => dice.mostly([0, 1000], [-1, 2 ** 31]);

export function fieldRef(dice: Dice): object {
  const usual = [
    'metadata.name',
    'metadata.uid',
    "metadata.labels['a']",
    "metadata.annotations['A.com/b']",
    'spec.nodeName',
    'status.podIPs',
  ];
  return {
    fieldPath: dice.mostly(usual, ['', 'metadata.labels', 'spec.host', 'status.phase', "metadata.labels['a b']"]),
    apiVersion: dice.mostly([undefined, 'v1'], ['v2', '']),
  };
}
