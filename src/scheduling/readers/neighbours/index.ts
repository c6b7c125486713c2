import type { Reader } from '../reader';
import { cronJobReader } from './cron-job';
import { deploymentReader } from './deployment';
import { jobReader } from './job';
import { jobSetReader } from './job-set';
import { leaderWorkerSetReader } from './leader-worker-set';
import { podReader } from './pod';
import { statefulSetReader } from './stateful-set';
import { trainJobReader } from './train-job';
import { trainingJobReader } from './training-job';

export const neighbourReaders: readonly Reader[] = [
  jobReader,
  cronJobReader,
  deploymentReader,
  statefulSetReader,
  podReader,
  jobSetReader,
  leaderWorkerSetReader,
  trainingJobReader,
  trainJobReader,
];
