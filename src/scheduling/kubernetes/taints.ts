import type { Toleration } from '../../imports/types';
import { meets } from '../model/labels';

interface AnyTaint {
  readonly key: string;
  readonly value?: string;
  readonly effect: string;
}

export function tolerates({ key, operator, value = '', effect }: Toleration, taint: AnyTaint): boolean {
  if ((effect && effect !== taint.effect) || (key && key !== taint.key)) return false;
  if (operator === 'Gt' || operator === 'Lt') return meets(taint.value, { key: taint.key, operator, values: [value] });
  if (operator === 'Exists') return true;
  return (!operator || operator === 'Equal') && value === (taint.value ?? '');
}

/** The taints that keep a pod with these tolerations away. `PreferNoSchedule` never does. */
export function blockingTaints<T extends AnyTaint>(taints: readonly T[], tolerations: readonly Toleration[] = []): T[] {
  return taints.filter(
    (taint) => taint.effect !== 'PreferNoSchedule' && !tolerations.some((toleration) => tolerates(toleration, taint)),
  );
}

/** The narrowest toleration that covers a taint. */
export function tolerationFor({ key, value, effect }: AnyTaint): Toleration {
  return value ? { key, operator: 'Equal', value, effect } : { key, operator: 'Exists', effect };
}

/** `nvidia.com/gpu=present:NoSchedule` */
export function describeTaint({ key, value, effect }: AnyTaint): string {
  return `${key}${value ? `=${value}` : ''}:${effect}`;
}

/** The toleration for a taint, as YAML that a user can paste. */
export function describeTolerationFor({ key, value, effect }: AnyTaint): string {
  return `{ key: ${key}, ${value ? `value: ${JSON.stringify(value)}` : 'operator: Exists'}, effect: ${effect} }`;
}
