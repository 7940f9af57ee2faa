# The simulated network and a one-node Kafka that keeps nothing.
apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
namespace: epochwatch
resources:
  - ../../base
  - caster.yaml
  - kafka.yaml
images:
  - {name: epochwatch, newTag: local}
configMapGenerator:
  - name: epochwatch
    behavior: replace
    files: [epochwatch.yaml]
  - name: kafka
    envs: [kafka.env]
patches:
  # A single broker can leave a transaction open after a crash, and this one has no ACLs to protect.
  - target: {kind: StatefulSet, name: epochwatch-process}
    patch: '[{"op": "add", "path": "/spec/template/spec/containers/0/args/-", "value": "--settle"}]'
