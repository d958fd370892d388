apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
bases:
  - ../shard
nameSuffix: "-0"
commonLabels:
  shard: "0"
