# Two of each role, on a Kafka cluster that you already have. Copy this folder and edit it.
apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
namespace: epochwatch
resources:
  - ../../base
# Give each image that you push a tag of its own, so that a new one is rolled out.
images:
  - {name: epochwatch, newName: registry.example.org/epochwatch, newTag: local}
replicas:
  - {name: epochwatch-ingest, count: 2}
  - {name: epochwatch-process, count: 2}
  - {name: epochwatch-serve, count: 2}
configMapGenerator:
  - name: epochwatch
    behavior: replace
    files: [epochwatch.yaml]
