import { clusterQueue } from './examples';
import { defineCelRule } from './cel-rule';

export const borrowingLimitWithoutCohort = defineCelRule({
  id: 'borrowing-limit-without-cohort',
  summary: 'A ClusterQueue has a `borrowingLimit` and no cohort to borrow from.',
  explanation:
    'A queue borrows only from the other members of its cohort, and the API server refuses a limit on borrowing ' +
    'where there is none.',
  example: () => ({
    bad: [clusterQueue({}, { borrowingLimit: 4 })],
    good: [clusterQueue({ cohortName: 'all' }, { borrowingLimit: 4 })],
  }),
  kinds: ['ClusterQueue'],
  *check(root) {
    const spec = root.get('spec');
    const cohortField = root.manifest.apiVersion.endsWith('/v1beta1') ? 'cohort' : 'cohortName';
    if (spec.at(cohortField).value !== undefined) return;
    const at = spec
      .get('resourceGroups')
      .items()
      .flatMap((group) => group.get('flavors').items())
      .flatMap((flavor) => flavor.get('resources').items())
      .map((quota) => quota.get('borrowingLimit'))
      .find(({ value }) => value !== undefined);
    if (!at) return;
    yield {
      at,
      message: '`borrowingLimit` is set on a queue that is in no cohort',
      help: `set \`spec.${cohortField}\`, or remove every \`borrowingLimit\``,
    };
  },
});
