apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
bases:
  - ../shard
nameSuffix: "-1"
commonLabels:
  shard: "1"
