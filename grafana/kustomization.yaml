# The dashboards as a ConfigMap, with the label that Grafana's Helm chart watches for.
apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
configMapGenerator:
  - name: epochwatch-dashboards
    files:
      - epochwatch-network.json=dashboards/network.json
      - epochwatch-station.json=dashboards/station.json
      - epochwatch-pipeline.json=dashboards/pipeline.json
    options:
      disableNameSuffixHash: true
      labels: {grafana_dashboard: "1"}
