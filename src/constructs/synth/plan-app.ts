import type { App } from 'cdk8s';
import { plan } from '../../scheduling/plan';
import type { Plan } from '../../scheduling/plan/model';
import { appStateOf } from './app-state';
import { renderObjects } from './render-app';

/** The plan of a whole App, with its findings. It writes and prints nothing, and throws on no finding. */
export function planApp(app: App): Plan {
  const { objects, documents } = renderObjects(app);
  return plan([...documents, ...objects], appStateOf(app).configured?.options);
}
