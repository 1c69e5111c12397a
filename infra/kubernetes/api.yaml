apiVersion: v1
kind: Service
metadata:
  name: api
spec:
  selector: { app: fairmatch-api }
  ports: [{ port: 80, targetPort: http }]
---
apiVersion: apps/v1
kind: Deployment
metadata:
  name: api
spec:
  replicas: 2
  selector:
    matchLabels: { app: fairmatch-api }
  template:
    metadata:
      labels: { app: fairmatch-api }
      annotations: { prometheus.io/scrape: "true", prometheus.io/port: "3000" }
    spec:
      automountServiceAccountToken: false
      enableServiceLinks: false
      containers:
        - name: api
          image: fairmatch
          args: [api]
          envFrom: [{ secretRef: { name: fairmatch } }]
          ports: [{ name: http, containerPort: 3000 }]
          # Not /readyz: while Redis is away, callers should still get this API's 503 and its Retry-After.
          readinessProbe:
            httpGet: { path: /healthz, port: http }
          livenessProbe:
            httpGet: { path: /healthz, port: http }
            timeoutSeconds: 5
          resources:
            requests: { cpu: 500m, memory: 512Mi }
            limits: { memory: 6Gi }
          securityContext:
            runAsNonRoot: true
            readOnlyRootFilesystem: true
            allowPrivilegeEscalation: false
            capabilities: { drop: [ALL] }
          volumeMounts: [{ name: uploads, mountPath: /tmp }]
      volumes:
        - name: uploads
          emptyDir: { sizeLimit: 5Gi }
