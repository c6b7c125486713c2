import type { RayGroup } from '../../kuberay/cluster';
import type { Field } from '../../model/field';
import { remember } from '../../model/memoize';
import { parseScript } from '../shell/parse';
import type { Word } from '../shell/words';
import { flagForResource, renderParam, type StartContext, startParams } from './command';
import { afterKubelet } from './environment';
import type { Argument } from './options';

/** How a param breaks the command line that it is pasted into. */
export type Breakage =
  | { readonly kind: 'syntax'; readonly reason: string }
  /** It ends the command, with this operator or with a comment (no operator). */
  | { readonly kind: 'cut'; readonly operator: string }
  | { readonly kind: 'redirection' }
  /** A credential that falls into several words, none of which may be repeated in a report. */
  | { readonly kind: 'split-secret' };

/** One param of the generated command. */
export interface Param {
  readonly key: string;
  readonly at: Field;
  /** As the shell gets it. */
  readonly text: string;
  /** What bash makes of it. */
  readonly words: readonly Argument[];
  readonly breakage?: Breakage;
}

const FOLLOWER = '--next-option';

/** What bash makes of a param's text: its words, or else how it breaks the line, if that is known. */
interface Reading {
  readonly words?: readonly Word[];
  readonly breakage?: Breakage;
}

const readFollowed = remember((text: string) => readText(text, false));
const readLast = remember((text: string) => readText(text, true));

export function paramsOf(group: RayGroup, context: StartContext): Param[] {
  const rendered: { key: string; text: string }[] = [];
  startParams(group.spec.value, context).forEach((value, key) => {
    const text = afterKubelet(renderParam(key, value, context), group);
    if (text !== '') rendered.push({ key, text });
  });
  return rendered.map(({ key, text }, index) =>
    readParam(key, text, sourceOf(key, group), index === rendered.length - 1),
  );
}

/** A param whose value cannot be told. */
export function opaqueWords({ key, at }: Pick<Param, 'key' | 'at'>): Argument[] {
  return [{ text: /^[\w-]+$/.test(key) ? `--${key}=` : '', known: false, at }];
}

function readParam(key: string, text: string, at: Field, isLast: boolean): Param {
  const { words, breakage } = isLast ? readLast(text) : readFollowed(text);
  if (!words) return { key, at, text, words: opaqueWords({ key, at }), breakage };
  const isSplitSecret = key === 'redis-password' && words.length > 1 && words.every(({ known }) => known);
  if (isSplitSecret) return { key, at, text, words: opaqueWords({ key, at }), breakage: { kind: 'split-secret' } };
  return { key, at, text, words: words.map((word) => ({ text: word.text, known: word.known, at })) };
}

function readText(text: string, isLast: boolean): Reading {
  const script = parseScript(`ray${text}${isLast ? '' : FOLLOWER}`);
  if (script.status === 'invalid') return { breakage: { kind: 'syntax', reason: script.reason } };
  const [command, next] = script.status === 'valid' ? script.commands : [];
  if (!command) return {};
  if (command.redirected) return { breakage: { kind: 'redirection' } };

  const isCut = next !== undefined || command.end === '&' || (!isLast && command.words.at(-1)?.text !== FOLLOWER);
  if (isCut) return { breakage: { kind: 'cut', operator: command.end } };
  return { words: command.words.slice(1, isLast ? undefined : -1) };
}

/** The field that gives a param its value. */
function sourceOf(key: string, { spec, container }: RayGroup): Field {
  const own = spec.at('rayStartParams', key);
  if (own.value !== undefined) return own;
  if (key === 'labels') return spec.at('labels');
  const resource = Object.keys(spec.value.resources ?? {}).find((name) => flagForResource(name) === key);
  if (resource !== undefined) return key === 'resources' ? spec.at('resources') : spec.at('resources', resource);
  return ['num-cpus', 'num-gpus', 'memory', 'resources'].includes(key) ? container.at('resources') : own;
}
