import type { RayGroup } from '../../kuberay/cluster';
import type { Field } from '../../model/field';
import { type Command, parseScript, type Script } from '../shell/parse';
import type { Word } from '../shell/words';
import { flattened, ownArguments } from './command';
import { afterKubelet } from './environment';

/** The `command` and `args` that the user gave the Ray container. */
export interface UserCommand {
  /** The last of them. */
  readonly at: Field;
  /** Whether the operator leaves them alone. Otherwise it joins them, and appends its own command. */
  readonly asWritten: boolean;
  /** The user's part of what a shell reads. Absent when they run as written, and not through a shell. */
  readonly text?: string;
  readonly script: Script;
}

/** Stands for the command that the operator appends. */
export const APPENDED = 'generated-ray-start';

export function userCommandOf(group: RayGroup, asWritten: boolean): UserCommand | undefined {
  const at = [...group.container.get('command').items(), ...group.container.get('args').items()].at(-1);
  if (!at) return undefined;
  if (!asWritten) {
    const text = afterKubelet(flattened(group.spec.value), group);
    return { at, asWritten, text, script: parseScript(`${text} && ulimit; ${APPENDED}`) };
  }
  const words = ownArguments(group.spec.value).map((argument) => afterKubelet(argument, group));
  const text = shellScriptIn(words);
  if (text !== undefined) return { at, asWritten, text, script: parseScript(text) };
  const known = words.map((word): Word => ({ text: word, known: !word.includes('$') }));
  const command: Command = { words: known, offset: 0, within: [], redirected: false, end: '' };
  return { at, asWritten, script: { status: 'valid', commands: [command] } };
}

/** The script in `bash -c SCRIPT`. */
export function shellScriptIn([program = '', ...rest]: readonly string[]): string | undefined {
  const operand = rest.findIndex((word) => !word.startsWith('-'));
  const takesScript = rest.slice(0, Math.max(0, operand)).some((word) => /^-[a-z]+$/.test(word) && word.includes('c'));
  return /(^|\/)(ba)?sh$/.test(program) && takesScript ? rest[operand] : undefined;
}

export function commandsOf(user: UserCommand | undefined): readonly Command[] {
  return user?.script.status === 'valid' ? user.script.commands : [];
}

/** A command's words from the program on, without a leading `exec`. */
export function programWords({ words }: Command): readonly Word[] {
  return words[0]?.text === 'exec' ? words.slice(1) : words;
}

export function lineOf({ words }: Command): string {
  return words.map(({ text }) => text).join(' ');
}

/** Whether its program neither starts Ray nor is there to decide what runs next. */
export function isSetUp(command: Command): boolean {
  return /^(echo|printf|mkdir|cd|cp|mv|ln|touch|chmod|export|ulimit|true|sleep|pip3?|apt-get)( |$)/.test(
    lineOf(command),
  );
}

export function isRayStart(command: Command): boolean {
  const [program, verb] = programWords(command);
  return /(^|\/)ray$/.test(program?.text ?? '') && verb?.text === 'start';
}
