import type { Field } from '../../model/field';
import { remember } from '../../model/memoize';
import type { Word } from '../shell/words';
import { START_FLAGS } from './flags';

/** A word on the command line, with the field that it comes from. */
export interface Argument extends Word {
  readonly at: Field;
}

export interface StartOption {
  /** Without the two leading dashes. */
  readonly name: string;
  /** Absent for a switch, and for an option that is left without a value. */
  readonly value?: Word;
  /** Whether it has no `=`, and so took the next word for its value. */
  readonly detached: boolean;
  readonly at: Field;
}

/** The arguments of `ray start`, as Ray's option parser reads them. */
export interface StartOptions {
  /** Of two with one name, the later. */
  readonly options: ReadonlyMap<string, StartOption>;
  /** Words that belong to no option, which are fatal. */
  readonly strays: readonly Argument[];
  /** False if a variable may hold further options. */
  readonly complete: boolean;
}

function splitOption(pattern: RegExp, text: string): { readonly name?: string; readonly value?: string } {
  const [, name, value] = pattern.exec(text) ?? [];
  return { name, value };
}

const splitKnown = remember((text: string) => splitOption(/^--([^=]+)(?:=(.*))?$/s, text));

export function readOptions(words: readonly Argument[]): StartOptions {
  const options = new Map<string, StartOption>();
  const strays: Argument[] = [];
  let complete = true;
  const rest = words[Symbol.iterator]();
  for (const word of rest) {
    const { text, known, at } = word;
    const { name, value } = known ? splitKnown(text) : splitOption(/^--([\w-]+)=(.*)$/s, text);
    if (name === undefined) {
      if (!known) complete = false;
      else if (complete && !/^(-v+|--)$/.test(text)) strays.push(word);
    } else if (value === undefined) {
      const detached = (START_FLAGS.get(name)?.type ?? 'switch') !== 'switch';
      options.set(name, { name, at, detached, value: detached ? rest.next().value : undefined });
    } else {
      options.set(name, { name, at, detached: false, value: { text: value, known } });
    }
  }
  return { options, strays, complete };
}
