# What the three roles have in common. It is merged into each; the kind and name here do not count.
apiVersion: apps/v1
kind: Deployment
metadata:
  name: role
spec:
  template:
    spec:
      automountServiceAccountToken: false
      enableServiceLinks: false
      terminationGracePeriodSeconds: 60
      securityContext:
        runAsNonRoot: true
        runAsUser: 10001
        runAsGroup: 10001
        fsGroup: 10001
        seccompProfile: {type: RuntimeDefault}
      topologySpreadConstraints:
        - topologyKey: kubernetes.io/hostname
          maxSkew: 1
          whenUnsatisfiable: ScheduleAnyway
          labelSelector:
            matchLabels: {app.kubernetes.io/name: epochwatch}
          matchLabelKeys: [app.kubernetes.io/component]
      containers:
        - name: epochwatch
          image: epochwatch
          ports:
            - {name: http, containerPort: 8101}
          startupProbe:
            httpGet: {path: /healthz, port: http}
            periodSeconds: 5
            failureThreshold: 36
          livenessProbe:
            httpGet: {path: /healthz, port: http}
            timeoutSeconds: 5
            failureThreshold: 6
          readinessProbe:
            httpGet: {path: /readyz, port: http}
            periodSeconds: 5
            timeoutSeconds: 5
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities: {drop: [ALL]}
          volumeMounts:
            - {name: config, mountPath: /etc/epochwatch, readOnly: true}
            - {name: http-token, mountPath: /run/secrets/http, readOnly: true}
            - {name: tmp, mountPath: /tmp}
      volumes:
        - name: config
          configMap: {name: epochwatch}
        - name: http-token
          secret: {secretName: epochwatch-http}
        - name: tmp
          emptyDir: {sizeLimit: 256Mi}
