import { z } from 'zod';
import { count, type Shape, strictProps, stringMap, text } from '../props/schemas';
import { type SpecPatchProps, specPatchShape, switchOr } from './subject';

/** Where connections come from: pods, or a range of addresses. */
export interface NetworkSource {
  /** The pods' namespace. @default - the chart's */
  readonly namespace?: string;
  /** The pods' labels. @default - every pod of `namespace` */
  readonly podLabels?: Readonly<Record<string, string>>;
  /** A range of addresses in place of pods, such as a load balancer's `10.0.0.0/16`. @default - pods are meant */
  readonly cidr?: string;
}

/** A source, and what it may reach. */
export interface NetworkPeer extends NetworkSource {
  /** TCP ports, by number or by the name of a port of the head. @default ['dashboard', 'client', 'serve'] */
  readonly ports?: readonly (string | number)[];
}

/** A NetworkPolicy named after the chart, which limits the connections into its Ray pods and not those out of them. */
export interface NetworkPolicyOptions extends SpecPatchProps {
  /** Who may connect, beside the Ray pods, their job's submitter, the operator and Prometheus. @default - nobody */
  readonly allow?: readonly NetworkPeer[];
  /** The KubeRay operator. @default - pods in any namespace whose `app.kubernetes.io/component` is `kuberay-operator` */
  readonly operator?: NetworkSource;
  /** Prometheus. @default - pods in any namespace whose `app.kubernetes.io/name` is `prometheus` or `prometheus-agent` */
  readonly prometheus?: NetworkSource;
}

const CIDR_HELP = "give a range of addresses, such as '10.0.0.0/16'";

const sourceShape: Shape<NetworkSource> = {
  namespace: text.optional(),
  podLabels: stringMap.optional(),
  cidr: z.union([z.cidrv4(CIDR_HELP), z.cidrv6(CIDR_HELP)], CIDR_HELP).optional(),
};

const port = z.union([text, count(1).max(65535)], "give a port's name or number");

export const networkPolicySchema = switchOr<NetworkPolicyOptions>({
  ...specPatchShape,
  allow: z.array(strictProps<NetworkPeer>({ ...sourceShape, ports: z.array(port).min(1).optional() })).optional(),
  operator: strictProps(sourceShape).optional(),
  prometheus: strictProps(sourceShape).optional(),
});
