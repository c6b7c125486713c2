import { describeNodes } from '../../kubernetes/scheduler/ceiling';
import type { Obstacle } from '../../kubernetes/scheduler/obstacles';
import { domainsOf, relationBound, roomUnder } from '../../kubernetes/scheduler/relation-bounds';
import type { Relation } from '../../kubernetes/scheduler/relations';
import type { Finding, Note } from '../../model/finding';
import { counted, listed } from '../../model/wording';
import { describeExcess, lowerTo, mostOf, nameOf, notesOn } from './evidence';

/** What only the rule for one kind of relation can say. */
export interface Advice {
  readonly note: string;
  readonly help: string;
}

/** Explains an obstacle that comes from a relation, if `advise` has words for its kind. */
export function explainRelation(
  obstacle: Obstacle,
  advise: (relation: Relation) => Advice | undefined,
): Finding | undefined {
  if (obstacle.kind !== 'relation' && obstacle.kind !== 'topology-key') return undefined;
  const { layout, demand, relation } = obstacle;
  const { kind, key, field, matched } = relation;
  const advice = advise(relation);
  if (advice === undefined) return undefined;
  if (obstacle.kind === 'topology-key') {
    return {
      at: field.get('topologyKey'),
      message: `the ${kind} of ${nameOf(obstacle.demand)} needs the label \`${key}\`, which no node that it can use has`,
      notes: [`it could otherwise run on ${describeNodes(obstacle.classes)}`],
      help: 'use a label that the nodes have, or add this one to them',
    };
  }

  const { problem } = obstacle;
  const most = Math.min(relationBound(relation, layout, problem), mostOf(layout, problem, demand));
  const counts = matched.filter(({ count }) => count > 0).map(({ podSet }) => podSet.name);
  const domains = domainsOf(key, roomUnder(relation, layout, problem)).sort((a, b) => (a.room < b.room ? -1 : 1));
  const rooms: Note[] = notesOn(
    kind === 'spread' ? domains : domains.filter(({ room }) => room > 0),
    ({ value, classes, count, room }) =>
      `${value === undefined ? describeNodes(classes) : `\`${key}=${value}\``}: ` +
      `${room === Infinity ? 'unlimited room' : `room for ${counted(room, 'pod')}`}${count > 1 ? ' a node' : ''}`,
  );
  return {
    at: field,
    message: `${describeExcess(demand, most)} under its ${kind} on \`${key}\``,
    notes: [
      counts.length > 0 ? `the selector matches the pods of ${listed(counts)}` : 'the selector matches no pod',
      advice.note,
      ...rooms,
    ],
    help: lowerTo(demand, most, advice.help),
  };
}
