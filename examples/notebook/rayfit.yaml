# A notebook cluster: Jupyter on the head, and workers that are there only while a cell needs them.
#
#   kubectl create secret generic notebook-jupyter --from-literal=token="$(openssl rand -hex 24)"
#   rayfit synth rayfit.yaml | kubectl apply -f -
#   kubectl port-forward service/notebook-head-svc 8888
name: notebook
rayVersion: 2.56.0
head:
  cpu: 2
  memory: 8Gi
  jupyter: { secret: notebook-jupyter }
workerGroups:
  - name: cpu
    cpu: 4
    memory: 16Gi
    replicas: { min: 0, max: 8 }
  - name: gpu
    gpus: 1
    accelerator: L4
    cpu: 6
    memory: 24Gi
    replicas: { min: 0, max: 2 }
