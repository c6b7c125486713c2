import { z } from 'zod';
import type { HeadGroupSpec } from '../../imports/types';
import type { PodDefaults } from '../pods/pod';
import type { Patch } from '../props/patch';
import type { PropSite } from '../props/props-error';
import { raw, strictProps } from '../props/schemas';
import { type HeadServicesProps, headServicesShape } from './features/head-services/props';
import { RayNode, type RayNodeProps, rayNodeShape } from './ray-node';

/** The head pod. Its container is named `ray-head`. */
export interface HeadProps extends RayNodeProps, HeadServicesProps {
  /** Whether Ray may run tasks and actors on the head, where they can starve its own processes. @default false */
  readonly runsTasks?: boolean;
  /** Merged last into `headGroupSpec`. @default - it is left as derived */
  readonly spec?: Patch<HeadGroupSpec>;
}

export const headSchema = strictProps<HeadProps>({
  ...rayNodeShape,
  ...headServicesShape,
  runsTasks: z.boolean().optional(),
  spec: raw<Patch<HeadGroupSpec>>().optional(),
});

export function headNode(props: HeadProps, site: PropSite, defaults?: PodDefaults): RayNode {
  if (props.runsTasks) return new RayNode(props, site, defaults);
  const help = 'add `runsTasks: true`, or leave it out';
  if (String(props.rayStartParams?.['num-cpus'] ?? 0) !== '0') {
    throw site.at('rayStartParams', 'num-cpus').error('would let tasks run on the head', help);
  }
  const node = new RayNode({ ...props, rayStartParams: { ...props.rayStartParams, 'num-cpus': 0 } }, site, defaults);
  if (node.pod.compute.accelerators) throw site.at('gpus').error('would lie idle on a head that runs no tasks', help);
  return node;
}
