// cdk8s-plus keeps the plain form of these objects private. The public way to it is to render a pod that uses them.
import { ApiObject, App, Chart } from 'cdk8s';
import * as plus from 'cdk8s-plus-28';
import type { EnvFromSource, EnvVar, PodSpec, Volume } from '../../imports/types';
import { memoize } from '../../scheduling/model/memoize';

function scratchPod(container: Omit<plus.ContainerProps, 'image'>, volumes: plus.Volume[] = []): PodSpec {
  const pod = new plus.Pod(new Chart(new App(), 'scratch'), 'pod', {
    containers: [{ ...container, image: 'none' }],
    volumes,
  });
  return (ApiObject.of(pod).toJson() as { spec: PodSpec }).spec;
}

export const plainVolume = memoize((volume: plus.Volume) => scratchPod({}, [volume]).volumes?.[0] as Volume);

export const plainEnvFrom = memoize(
  (source: plus.EnvFrom) => scratchPod({ envFrom: [source] }).containers[0]?.envFrom?.[0] as EnvFromSource,
);

export const plainEnvValue = memoize((value: plus.EnvValue): Omit<EnvVar, 'name'> => {
  const { name, ...plain } = scratchPod({ envVariables: { name: value } }).containers[0]?.env?.[0] as EnvVar;
  return plain;
});
