# Workers are Jobs that exit when nothing is left, so scaling down never interrupts a solve.
apiVersion: v1
kind: List
items:
  - apiVersion: keda.sh/v1alpha1
    kind: TriggerAuthentication
    metadata:
      name: redis
    spec:
      secretTargetRef: [{ parameter: password, name: fairmatch, key: REDIS_PASSWORD }]

  - apiVersion: keda.sh/v1alpha1
    kind: ScaledJob
    metadata:
      name: worker
    spec:
      pollingInterval: 5
      maxReplicaCount: 20
      scalingStrategy:
        # The triggers count running jobs too, and this strategy takes off the workers that are there.
        strategy: default
        # Otherwise the longest list alone decides, so that many webhooks would hide the jobs.
        multipleScalersCalculation: sum
      rollout: { strategy: gradual }
      successfulJobsHistoryLimit: 1
      failedJobsHistoryLimit: 3
      triggers:
        # Every job that has not ended: waiting, prioritized, active, stalled, or stored but not yet queued.
        - type: redis
          metadata: { address: &redis "redis.fairmatch.svc:6379", listName: "{fairmatch}:owed:solve", listLength: "1" }
          authenticationRef: { name: redis }
        - type: redis
          metadata: { address: *redis, listName: "{fairmatch}:webhooks:wait", listLength: "1000" }
          authenticationRef: { name: redis }
        - type: redis
          metadata: { address: *redis, listName: "{fairmatch}:webhooks:active", listLength: "1000" }
          authenticationRef: { name: redis }
      jobTargetRef: &drainingWorker
        backoffLimit: 0
        template:
          metadata:
            labels: { app: fairmatch-worker }
          spec:
            restartPolicy: Never
            automountServiceAccountToken: false
            enableServiceLinks: false
            # A worker takes up to 10 s to save its progress and hand back its jobs.
            terminationGracePeriodSeconds: 30
            containers:
              - name: worker
                image: fairmatch
                args: [worker, --drain, --health]
                envFrom: [{ secretRef: { name: fairmatch } }]
                livenessProbe:
                  httpGet: { path: /healthz, port: 3000 }
                  initialDelaySeconds: 10
                  timeoutSeconds: 5
                resources:
                  requests: { cpu: "1", memory: 2Gi }
                  limits: { memory: 8Gi }
                securityContext:
                  runAsNonRoot: true
                  readOnlyRootFilesystem: true
                  allowPrivilegeEscalation: false
                  capabilities: { drop: [ALL] }

  # A delayed retry does not move without a worker, and may be hours away: look in on those every five minutes.
  - apiVersion: keda.sh/v1alpha1
    kind: ScaledJob
    metadata:
      name: webhook-retries
    spec:
      pollingInterval: 300
      maxReplicaCount: 1
      rollout: { strategy: gradual }
      successfulJobsHistoryLimit: 1
      failedJobsHistoryLimit: 3
      triggers:
        - type: redis
          metadata: { address: *redis, listName: "{fairmatch}:owed:webhooks", listLength: "1" }
          authenticationRef: { name: redis }
      jobTargetRef: *drainingWorker
