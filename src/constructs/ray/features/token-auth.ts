import { z } from 'zod';
import { type Named, named, nameOf } from '../../props/named';
import type { PropSite } from '../../props/props-error';
import { strictProps } from '../../props/schemas';
import type { Since } from '../versions';
import type { RayFeature } from './feature';

const TOKEN_AUTH: Since = { ray: '2.52.0', kuberay: '1.5.1' };
const OWN_SECRET: Since = { kuberay: '1.6' };

/** Where Ray's token comes from. */
export interface TokenAuthOptions {
  /** A Secret with the key `auth_token`. It needs KubeRay 1.6. @default - KubeRay makes one, named after the cluster */
  readonly secret?: Named;
}

export const tokenAuthSchema = z.union(
  [z.boolean(), strictProps<TokenAuthOptions>({ secret: named('Secret').optional() })],
  'give `true`, `false` or `{ secret }`',
);

/** A dashboard runs any code that it is sent, so the token is on wherever the versions have it. */
export function tokenAuth(setting: boolean | TokenAuthOptions | undefined, site: PropSite): RayFeature {
  return {
    cluster: ({ versions }) => {
      if (!(setting ?? versions.have(TOKEN_AUTH))) return undefined;
      versions.require(TOKEN_AUTH, site);
      const secret = typeof setting === 'object' ? setting.secret : undefined;
      if (secret === undefined) return { authOptions: { mode: 'token' } };
      versions.require(OWN_SECRET, site.at('secret'));
      return { authOptions: { mode: 'token', secretName: nameOf(secret) } };
    },
  };
}
