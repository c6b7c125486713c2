import { isAtLeast } from '../../scheduling/model/versions';
import type { Target } from '../../scheduling/options';
import type { PropSite } from '../props/props-error';

/** The first releases that have a feature. */
export interface Since {
  readonly ray?: string;
  readonly kuberay?: string;
}

/** The Ray and KubeRay releases that a chart renders for. */
export class Versions {
  constructor(
    readonly ray: string,
    readonly target: Target,
  ) {}

  have({ ray, kuberay }: Since): boolean {
    return (
      (ray === undefined || isAtLeast(this.ray, ray)) && (kuberay === undefined || this.target.kuberayAtLeast(kuberay))
    );
  }

  /** Throws, naming the version that the prop at `site` needs. */
  require({ ray, kuberay }: Since, site: PropSite): void {
    if (!this.have({ ray })) {
      throw site.error(`needs Ray ${ray}, but \`rayVersion\` is ${this.ray}`, 'raise `rayVersion`, or leave it out');
    }
    if (!this.have({ kuberay })) {
      const message = `needs KubeRay ${kuberay}, but the App targets ${this.target.kuberayVersion}`;
      throw site.error(message, 'upgrade KubeRay and raise `kuberayVersion`, or leave it out');
    }
  }
}
