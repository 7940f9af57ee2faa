apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
resources:
  - namespace.yaml
  - ingest.yaml
  - process.yaml
  - serve.yaml
  - monitor.yaml
  - rules.yaml
labels:
  - pairs: {app.kubernetes.io/name: epochwatch}
    includeSelectors: true
patches:
  - path: role.yaml
    target: {kind: Deployment|StatefulSet}
configMapGenerator:
  # Each overlay gives its own epochwatch.yaml.
  - name: epochwatch
