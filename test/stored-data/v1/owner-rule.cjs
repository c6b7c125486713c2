// Frozen: users keep files like this one. Never edit it after a release; add another.
/* global module */
module.exports = {
  id: 'acme.no-owner',
  severity: 'warning',
  summary: 'A cluster names no owner.',
  *check(object, { podSets }) {
    if (object.kind !== 'RayCluster' || object.metadata.labels?.owner) return;
    yield { path: ['metadata'], message: `${podSets.length} pod sets have no owner`, help: 'add the label `owner`' };
  },
};
