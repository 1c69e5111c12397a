apiVersion: v1
kind: Service
metadata:
  name: redis
spec:
  selector: { app: fairmatch-redis }
  ports: [{ port: 6379 }]
---
apiVersion: apps/v1
kind: StatefulSet
metadata:
  name: redis
spec:
  serviceName: redis
  selector:
    matchLabels: { app: fairmatch-redis }
  template:
    metadata:
      labels: { app: fairmatch-redis }
    spec:
      automountServiceAccountToken: false
      securityContext: { runAsNonRoot: true, runAsUser: 999, fsGroup: 999 }
      containers:
        - name: redis
          image: redis:7.4-alpine
          args:
            [
              redis-server,
              --appendonly,
              "yes",
              --appendfsync,
              always,
              --maxmemory-policy,
              noeviction,
              --maxmemory,
              2gb,
              --requirepass,
              $(REDISCLI_AUTH),
            ]
          env:
            - name: REDISCLI_AUTH
              valueFrom:
                secretKeyRef: { name: fairmatch, key: REDIS_PASSWORD }
          ports: [{ containerPort: 6379 }]
          readinessProbe:
            exec:
              command: [sh, -c, redis-cli ping | grep -q PONG]
          resources:
            requests: { cpu: 250m, memory: 2Gi }
            # Rewriting the append-only file forks the server.
            limits: { memory: 4Gi }
          volumeMounts: [{ name: data, mountPath: /data }]
  volumeClaimTemplates:
    - metadata:
        name: data
      spec:
        accessModes: [ReadWriteOnce]
        resources:
          requests: { storage: 10Gi }
