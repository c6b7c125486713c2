# Frozen: users keep files like this one. Never edit it after a release; add another.
name: demo
workerGroups:
  - cpu: 2
