import { HOSTNAME_LABEL } from '../../model/labels';
import { kueueObject } from '../examples';
import { defineCelRule } from './cel-rule';

export const misorderedTopologyLevels = defineCelRule({
  id: 'misordered-topology-levels',
  summary: 'A Topology repeats a level, or has a level below the host.',
  explanation:
    'Levels run from the widest domain to the narrowest, each once, so `kubernetes.io/hostname` can only be the ' +
    'last. The API server refuses any other Topology.',
  example: () => {
    const [rack, host] = [{ nodeLabel: 'example.com/rack' }, { nodeLabel: HOSTNAME_LABEL }];
    return {
      bad: [kueueObject('Topology', 'racks', { levels: [host, rack] })],
      good: [kueueObject('Topology', 'racks', { levels: [rack, host] })],
    };
  },
  kinds: ['Topology'],
  *check(root) {
    const levels = root
      .get('spec')
      .get('levels')
      .items()
      .map((level) => level.get('nodeLabel'));
    const seen = new Set<string>();
    for (const at of levels) {
      if (seen.has(at.value)) yield { at, message: `the level \`${at.value}\` is listed twice`, help: 'remove one' };
      seen.add(at.value);
    }
    const host = levels.findLast(({ value }) => value === HOSTNAME_LABEL);
    if (host && host !== levels.at(-1)) {
      yield {
        at: host,
        message: `\`${HOSTNAME_LABEL}\` must be the last level`,
        help: 'list the levels from the widest to the narrowest',
      };
    }
  },
});
