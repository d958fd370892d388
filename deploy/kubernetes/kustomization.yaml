# The number of shards also stands in build-job.yaml and gateway.yaml.
# "bases" and "commonLabels" are the spellings that Debian 12's kubectl knows.
apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
bases:
  - shard-0
  - shard-1
  - shard-2
resources:
  - volumes.yaml
  - build-job.yaml
  - gateway.yaml
  - web.yaml
images:
  - name: rif
    newTag: 1.1.0
