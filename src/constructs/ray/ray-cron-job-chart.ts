import type { ApiObject } from 'cdk8s';
import type { Construct } from 'constructs';
import { z } from 'zod';
import { KubeRayCronJob } from '../../imports/objects';
import type { RayCronJobSpec } from '../../imports/types';
import { parseProps } from '../props/parse-props';
import { applyPatches, type Patch } from '../props/patch';
import { PropSite } from '../props/props-error';
import { raw, strictProps, text } from '../props/schemas';
import { enlist } from '../synth/hook';
import { lazily } from '../synth/lazily';
import { RayJobChartBase } from './jobs/job-chart';
import { type RayJobChartBaseProps, rayJobShape } from './jobs/job-props';

/** Kueue puts a workload that names no queue in the LocalQueue of this name. */
const DEFAULT_QUEUE = 'default';

/** Props of `RayCronJobChart`. Its `queue` must be named `default`, since its runs carry no labels. */
export interface RayCronJobChartProps extends RayJobChartBaseProps {
  /** When a run starts: five cron fields such as `0 2 * * *`, or the likes of `@daily`. */
  readonly schedule: string;
  /** The schedule's IANA time zone, such as `Europe/Paris`. It needs KubeRay 1.7. @default - the operator's */
  readonly timeZone?: string;
  /** Starts no more runs; those under way go on. @default - the field is not written */
  readonly suspend?: boolean;
  /** Merged last into the RayCronJob's spec. @default - the spec is left as derived */
  readonly spec?: Patch<RayCronJobSpec>;
}

export const rayCronJobChartSchema = strictProps<RayCronJobChartProps>({
  ...rayJobShape,
  schedule: text,
  timeZone: text.optional(),
  suspend: z.boolean().optional(),
  spec: raw<Patch<RayCronJobSpec>>().optional(),
});

/** A RayCronJob: a RayJob on a schedule. The operator needs its `RayCronJob` feature gate. */
export class RayCronJobChart extends RayJobChartBase {
  /** The RayCronJob, for a `JsonPatch`. */
  readonly apiObject: ApiObject;

  constructor(scope: Construct, id: string, props: RayCronJobChartProps) {
    const site = PropSite.of(scope, id);
    const parsed = parseProps(rayCronJobChartSchema, props, site);
    checkQueue(parsed, site);
    const { schedule, timeZone, suspend, spec: { jobTemplate, ...patch } = {} } = parsed;
    super(scope, id, parsed, jobTemplate ?? undefined);
    const spec = lazily(() =>
      applyPatches<RayCronJobSpec>({ schedule, timeZone, suspend, jobTemplate: this._renderJobSpec() }, patch),
    );
    this.apiObject = this._createObject(({ name }) => {
      const metadata = { name, annotations: parsed.annotations };
      return new KubeRayCronJob(this, 'Resource', { metadata, spec });
    });
    enlist(this, { validate: () => this.#checkSchedule(timeZone) });
  }

  #checkSchedule(timeZone: string | undefined): void {
    this._versions.require({ kuberay: '1.6' }, this._site.at('schedule'));
    if (timeZone !== undefined) this._versions.require({ kuberay: '1.7' }, this._site.at('timeZone'));
    if (this.queue && this._renderClusterSpec().enableInTreeAutoscaling) {
      const message = 'would refuse each run, since KubeRay does not pass on the annotation that allows autoscaling';
      throw this._site.at('queue').error(message, 'give each group a fixed number of `replicas`');
    }
  }
}

function checkQueue({ queue, priorityClass }: RayCronJobChartProps, site: PropSite): void {
  const message = "would not reach the runs, since KubeRay gives them none of a RayCronJob's labels";
  if (priorityClass !== undefined) throw site.at('priorityClass').error(message, 'leave it out');
  if (queue !== undefined && queue.name !== DEFAULT_QUEUE) {
    throw site
      .at('queue')
      .error(message, `name the queue \`${DEFAULT_QUEUE}\`, which takes all unlabelled work in its namespace`);
  }
}
