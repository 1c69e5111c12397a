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
      # More than the preStop, the stop delay, and 10 s for the requests in hand.
      terminationGracePeriodSeconds: 30
      containers:
        - name: api
          image: fairmatch
          args: [api]
          envFrom: [{ secretRef: { name: fairmatch } }]
          # These come before the Secret's, since the grace period and the memory limit must fit them.
          env:
            - { name: FAIRMATCH_STOP_DELAY_SECONDS, value: "5" }
            - { name: FAIRMATCH_HEAP_MB, value: "4096" }
          # New connections still arrive until every proxy has learnt that the pod is going.
          lifecycle:
            preStop:
              exec: { command: [sleep, "5"] }
          ports: [{ name: http, containerPort: 3000 }]
          # Not /readyz: while Redis is away, callers should still get this API's 503 and its Retry-After.
          readinessProbe:
            httpGet: { path: /healthz, port: http }
          livenessProbe:
            httpGet: { path: /healthz, port: http }
            timeoutSeconds: 5
          resources:
            requests: { cpu: 500m, memory: 512Mi }
            # The children's heaps come to 1.75 times FAIRMATCH_HEAP_MB. The rest is for buffers and the API itself.
            limits: { memory: 10Gi }
          securityContext:
            runAsNonRoot: true
            readOnlyRootFilesystem: true
            allowPrivilegeEscalation: false
            capabilities: { drop: [ALL] }
          volumeMounts: [{ name: uploads, mountPath: /tmp }]
      volumes:
        - name: uploads
          # Bodies and exports in hand, at the default limits, while tenants compete.
          emptyDir: { sizeLimit: 16Gi }
