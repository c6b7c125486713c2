import { isDeepStrictEqual } from 'node:util';
import type { PodTemplateSpec } from '../../imports/types';
import type { PropSite } from '../props/props-error';

/** Throws if what other props add to a pod took the place of a variable, a volume or a mount that it was given. */
export function refuseOverwrites(given: PodTemplateSpec, completed: PodTemplateSpec, site: PropSite): void {
  const [before, after] = [given, completed].map(({ spec }) => spec?.containers[0]);
  const refuse = (prop: string, what: string, help: string): never => {
    throw site.at(prop).error(`has ${what}, which another prop of the pod or its workload sets too`, help);
  };
  const variable = firstChanged(before?.env, after?.env);
  if (variable) refuse('env', `the variable \`${variable.name}\``, 'leave it out, or change it in `podTemplate`');
  const volume = firstChanged(given.spec?.volumes, completed.spec?.volumes);
  if (volume) refuse('volumes', `a volume named \`${volume.name}\``, 'give yours another name');
  const mount = firstChanged(before?.volumeMounts, after?.volumeMounts);
  if (mount) refuse('volumes', `a mount at \`${mount.mountPath}\``, 'mount yours elsewhere, or leave that prop out');
}

/** A patch keeps each item of these lists in its place. */
function firstChanged<Item>(before: readonly Item[] = [], after: readonly Item[] = []): Item | undefined {
  return before.find((item, index) => item !== after[index] && !isDeepStrictEqual(item, after[index]));
}
