apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
bases:
  - ../shard
nameSuffix: "-2"
commonLabels:
  shard: "2"
