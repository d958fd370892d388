# The same deployment for parts: each is built from a folder of its own, /inputs/part-N, such as one
# chromosome or one batch of samples.
apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
bases:
  - ../kubernetes
patchesStrategicMerge:
  - parts.yaml
