import type { Field } from '../model/field';
import { listed } from '../model/wording';
import { entriesOfMap } from './json';

/** Why Ray refuses a part of a document that the operator hands on unread. */
export interface Refusal {
  /** A phrase that follows the name of what is refused. */
  readonly text: string;
  readonly help: string;
}

const INSTALLERS = ['pip', 'uv', 'conda'];

/** The usual mistakes in a runtime environment. Its keys are open, since plugins add their own. */
export function* runtimeEnvRefusals(env: Field): Iterable<Refusal> {
  for (const [name, value] of entriesOfMap(env.at('env_vars').value) ?? []) {
    if (typeof value === 'string') continue;
    yield { text: `gives the variable \`${name}\` a value that is not a string`, help: 'put the value in quotes' };
  }
  if (env.at('env_vars').items().length > 0) {
    yield { text: 'has a list for `env_vars`', help: 'write a mapping of `NAME: "value"`' };
  }
  const installers = INSTALLERS.filter((key) => env.at(key).present());
  if (installers.length > 1)
    yield { text: `has ${listed(installers)}, and may have only one`, help: 'keep one of them' };
}
