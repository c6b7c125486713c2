import type { PropSite } from '../props/props-error';
import type { QueueingProps } from '../queues/queue';

/** Kueue admits and evicts by writing `suspend`, and would undo the user's value. */
export function checkSuspend({ suspend, queue }: QueueingProps & { readonly suspend?: boolean }, site: PropSite): void {
  if (suspend === undefined || queue === undefined) return;
  throw site
    .at('suspend')
    .error('belongs to Kueue under a queue', 'leave it out, and deactivate the Workload to pause it');
}
