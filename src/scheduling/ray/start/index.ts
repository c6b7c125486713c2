import { type RayClusterView, rayClustersOf, type RayGroup } from '../../kuberay/cluster';
import { entryOf } from '../../model/labels';
import { collect, memoize } from '../../model/memoize';
import type { Target } from '../../options';
import type { Scope } from '../../scope';
import { type RayRelease, rayReleaseOf } from '../image';
import { parsePythonInt } from '../json';
import type { Command } from '../shell/parse';
import {
  flattened,
  GENERATED_COMMAND_VARIABLE,
  OVERWRITE_ANNOTATION,
  runsAsWritten,
  type StartContext,
} from './command';
import { type Argument, readOptions, type StartOptions } from './options';
import { opaqueWords, type Param, paramsOf } from './params';
import { commandsOf, isRayStart, programWords, type UserCommand, userCommandOf } from './user-command';

/** How Ray comes to be started in a group's pods. */
export type StartMode =
  /** A shell reads the command that the operator generates. */
  | 'generated'
  /** The user's script expands the generated command without `eval`, so its quotes stay in the words. */
  | 'expanded'
  /** The user's script has a `ray start` of its own. */
  | 'own'
  /** It cannot be told. */
  | 'opaque';

/** The `ray start` that a group's pods run. */
export interface RayStart extends StartOptions {
  readonly cluster: RayClusterView;
  readonly group: RayGroup;
  readonly release: RayRelease;
  readonly mode: StartMode;
  readonly user?: UserCommand;
  /** The params of the generated command, whether or not that is run. */
  readonly params: readonly Param[];
}

export const startsOfCluster = memoize((cluster: RayClusterView, target: Target): readonly RayStart[] =>
  cluster.groups.map((group) => startOf(cluster, group, target)),
);

export const rayStartsOf = memoize((scope: Scope): readonly RayStart[] =>
  rayClustersOf(scope).flatMap((cluster) => startsOfCluster(cluster, scope.target)),
);

/** An option's value, if it is given and known. */
export function textOption({ options }: StartOptions, name: string): string | undefined {
  const value = options.get(name)?.value;
  return value?.known ? value.text : undefined;
}

/** An option's value, or `fallback` if it is surely not given. Undefined if it is not known. */
export function integerOption(start: StartOptions, name: string, fallback?: number): number | undefined {
  if (!start.options.has(name)) return start.complete ? fallback : undefined;
  return parsePythonInt(textOption(start, name) ?? '');
}

/** Whether the text would reach Ray unchanged even if no shell read it. */
export function needsNoShell(text: string): boolean {
  return !/['"\\$`]/.test(text);
}

export function contextOf(cluster: RayClusterView, group: RayGroup, target: Target): StartContext {
  const { redisUsername, redisPassword } = cluster.spec.value.gcsFaultToleranceOptions ?? {};
  const annotations = [cluster.annotations.value, group.template.value.metadata?.annotations];
  return {
    isHead: group.isHead,
    headAddress: 'head:6379',
    autoscaling: cluster.autoscaling,
    redis: { username: redisUsername !== undefined, password: redisPassword !== undefined },
    overwrite: annotations.some((each) => entryOf(each, OVERWRITE_ANNOTATION)?.toLowerCase() === 'true'),
    olderOperator: !target.kuberayAtLeast('1.7'),
  };
}

function startOf(cluster: RayClusterView, group: RayGroup, target: Target): RayStart {
  const context = contextOf(cluster, group, target);
  const asWritten = runsAsWritten(group.spec.value, context);
  const user = userCommandOf(group, asWritten);
  const params = paramsOf(group, context);
  const release = rayReleaseOf(group.container.value?.image, cluster.spec.value.rayVersion);
  const start = (mode: StartMode, words: readonly Argument[]): RayStart => {
    const { options, strays, complete } = readOptions(words);
    return { cluster, group, release, mode, user, params, options, strays, complete };
  };
  const head = group.isHead ? [{ text: '--head', known: true, at: group.spec }] : [];
  const generated = [...head, ...collect(params, ({ words }) => words)];
  const unknown = { text: '', known: false, at: group.spec };

  const [command, other] = commandsOf(user).filter((each) => isRayStart(each) || runsGenerated(each));
  if (!user || !command) {
    const mayStartRay = asWritten || flattened(group.spec.value).includes(GENERATED_COMMAND_VARIABLE);
    return mayStartRay ? start('opaque', [unknown]) : start('generated', generated);
  }
  // With a choice or a second attempt, no one command line decides whether Ray starts.
  if (other || command.end === '||' || command.within.includes('if')) return start('opaque', [unknown]);

  const [program, ...rest] = programWords(command).map((word) => ({ ...word, at: user.at }));
  if (isRayStart(command)) return start('own', rest.slice(1));
  // What `eval` is given besides the variable is read twice, and is not followed here.
  if (program?.text === 'eval') return start('generated', rest.length > 1 ? [...generated, unknown] : generated);
  return start('expanded', [...head, ...params.flatMap(splitWords), ...rest]);
}

function runsGenerated(command: Command): boolean {
  const [first, second] = programWords(command);
  const { text = '', known } = (first?.text === 'eval' ? second : first) ?? {};
  return !known && text.replace(/[{}]/g, '') === `$${GENERATED_COMMAND_VARIABLE}`;
}

function splitWords(param: Param): readonly Argument[] {
  const known = param.words.every((word) => word.known);
  return known && needsNoShell(param.text) && !param.text.includes('{') ? param.words : opaqueWords(param);
}
