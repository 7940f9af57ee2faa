apiVersion: v1
kind: Service
metadata:
  name: caster
spec:
  selector: {app.kubernetes.io/name: caster}
  ports:
    - {name: ntrip, port: 2101}
---
apiVersion: apps/v1
kind: Deployment
metadata:
  name: caster
spec:
  strategy: {type: Recreate}
  selector:
    matchLabels: {app.kubernetes.io/name: caster}
  template:
    metadata:
      labels: {app.kubernetes.io/name: caster}
    spec:
      automountServiceAccountToken: false
      enableServiceLinks: false
      securityContext:
        runAsNonRoot: true
        runAsUser: 10001
        runAsGroup: 10001
        fsGroup: 10001
        seccompProfile: {type: RuntimeDefault}
      containers:
        - name: caster
          image: epochwatch
          args: [replay, --demo, --host, 0.0.0.0, --port, "2101"]
          ports:
            - {name: ntrip, containerPort: 2101}
          readinessProbe:
            tcpSocket: {port: ntrip}
          resources:
            requests: {cpu: 100m, memory: 384Mi}
            limits: {memory: 384Mi}
          securityContext:
            allowPrivilegeEscalation: false
            capabilities: {drop: [ALL]}
