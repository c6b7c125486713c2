export { topologyObjection } from './objection';
export { TopologyPlanner } from './planner';
export { requestsTopology } from './request';
