# Needs KEDA 2.15 or later, and a Secret named fairmatch: see docs/deploying.md.
apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
namespace: fairmatch
resources: [redis.yaml, api.yaml, worker.yaml]
images:
  - name: fairmatch
    newName: registry.example.com/fairmatch
    newTag: 0.1.0
