import { envOf, type RayGroup } from '../../kuberay/cluster';
import { placeholder } from '../../model/unresolved';
import { parseRayImage } from '../image';
import { expandAsKubelet } from '../shell/quote';
import { flattened, GENERATED_COMMAND_VARIABLE } from './command';

/** The value of a variable that the Ray container's `env` states in full. */
export function literalEnv(group: RayGroup, name: string): string | undefined {
  const { value, valueFrom } = envOf(group, name)?.value ?? {};
  return valueFrom !== undefined || value?.includes('$') ? undefined : value;
}

/** Whether the variable could be set: by `env`, `envFrom`, the user's command or an image of their own. */
export function maySetEnv(group: RayGroup, name: string): boolean {
  const { envFrom = [], image } = group.container.value ?? {};
  if (envOf(group, name) || envFrom.length > 0) return true;
  return !parseRayImage(image) || flattened(group.spec.value).includes(name);
}

/** Text of the Ray container as bash gets it. What the kubelet may fill in becomes an unknown word. */
export function afterKubelet(text: string, group: RayGroup): string {
  return expandAsKubelet(text, (name) => {
    // Pasted into a script, the generated command is read as if by `eval`.
    if (name === GENERATED_COMMAND_VARIABLE) return `eval $${name}`;
    return /^[\w.-]+$/.test(name) ? (literalEnv(group, name) ?? placeholder(0)) : undefined;
  });
}
