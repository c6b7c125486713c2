import { z } from 'zod';
import { isUnresolved } from '../../scheduling/model/unresolved';
import type { PropSite } from '../props/props-error';
import type { RayFeature } from '../ray/features/feature';

const URL_HELP = "give an address that starts with 'http://' or 'https://'";

export const httpUrl = z.string(URL_HELP).refine((url) => isUnresolved(url) || /^https?:\/\/\S+$/.test(url), URL_HELP);

/** Sets variables in the Ray container of the head, or of every pod. One that `env` also sets is a conflict. */
export function rayVariables(
  pods: 'head' | 'all',
  variables: Readonly<Record<string, string | undefined>>,
  chartEnv: Readonly<Record<string, unknown>>,
  site: PropSite,
): RayFeature {
  const env = Object.entries(variables).flatMap(([name, value]) => (value === undefined ? [] : { name, value }));
  return {
    pod: ({ node, head, container }) => {
      if (pods === 'head' && node !== head) return undefined;
      const repeated = env.find(({ name }) => Object.hasOwn({ ...chartEnv, ...node.props.env }, name));
      if (repeated) throw site.error(`sets \`${repeated.name}\`, and so does \`env\``, 'give it in one place');
      return { spec: { containers: [{ name: container, env }] } };
    },
  };
}
