import type { TrainingRuntime, TrainJob } from '../../model/builtin-kinds';
import type { Manifest } from '../../model/manifest';
import { assemble, managedElsewhere, type Outline } from './assemble';
import { defineReader } from './define';
import { jobSetOutline } from './job-set';
import { builtJobSet, holdsNodes, runtimeOf, TRAINER_GROUP } from './runtime';

const TRAINER_CONTROLLER = `${TRAINER_GROUP}/trainjob-controller`;

/** What Trainer 2.1 and earlier had in the place of `runtimePatches`. */
const OLDER_PATCHES = ['podTemplateOverrides', 'podSpecOverrides'];

function unknownPods(reason: string): Outline {
  return { parts: [], finishes: true, unchecked: [reason] };
}

function outlineOf(job: Manifest<TrainJob>, runtime: TrainingRuntime | undefined): Outline {
  const spec = job.root.get('spec');
  if (!runtime) return unknownPods(`its runtime \`${spec.value.runtimeRef.name}\` is not in view, or was refused`);
  const older = OLDER_PATCHES.find((key) => spec.at(key).present());
  if (older) return unknownPods(`its pods are changed by \`${older}\`, which Trainer 2.2 does not have`);

  const jobSet = builtJobSet(job.body, runtime);
  const outline = jobSetOutline(spec.get('runtimeRef').standingFor(jobSet.spec), jobSet.metadata);
  const { mlPolicy, podGroupPolicy } = runtime.spec;
  const nodes = jobSet.spec.replicatedJobs?.find((each) => holdsNodes(each, mlPolicy));
  const countField = spec.get('trainer').get('numNodes');
  return {
    ...outline,
    parts: outline.parts.map((part) => (part.name === nodes?.name ? { ...part, countField } : part)),
    elsewhere: podGroupPolicy && "its runtime's `podGroupPolicy` hands its pods to a batch scheduler",
  };
}

export const trainJobReader = defineReader(['TrainJob'], (job, scope) => {
  const { suspend, managedBy } = job.body.spec;
  const outline = outlineOf(job, runtimeOf(job, scope)?.body);
  const elsewhere = managedElsewhere(managedBy, TRAINER_CONTROLLER) ?? outline.elsewhere;
  return assemble(job, { ...outline, suspended: suspend, elsewhere });
});
