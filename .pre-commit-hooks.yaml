- id: rayfit
  name: rayfit
  description: Check that Ray and its neighbours on Kubernetes will schedule.
  language: node
  entry: rayfit check
  # Workloads are judged with their queues and pools, so the hook reads whole folders, not only the changed files.
  args: [.]
  pass_filenames: false
  files: \.(ya?ml|json)$
