# Two copies on your own Kafka cluster. First make the secret:
#   openssl genpkey -algorithm ed25519 -out signing-key.pem
#   kubectl create secret generic skymargin --from-literal=token=... --from-file=client.properties --from-file=signing-key.pem
# Every route but the health checks needs that token, so give it to the Prometheus job that scrapes the port named http.
apiVersion: v1
kind: ConfigMap
metadata: {name: skymargin}
data:
  SKYMARGIN_BOOTSTRAP_SERVERS: kafka:9092
  SKYMARGIN_SCHEMA_REGISTRY: http://schema-registry:8081
  SKYMARGIN_ALERTMANAGER: http://alertmanager:9093
  SKYMARGIN_KAFKA_CONFIG: /etc/skymargin/client.properties
  SKYMARGIN_SIGNING_KEY: /etc/skymargin/signing-key.pem
---
apiVersion: v1
kind: Service
metadata: {name: skymargin}
spec:
  selector: {app: skymargin}
  ports: [{name: http, port: 8080}]
---
apiVersion: policy/v1
kind: PodDisruptionBudget
metadata: {name: skymargin}
spec:
  maxUnavailable: 1
  selector: {matchLabels: {app: skymargin}}
---
apiVersion: apps/v1
kind: StatefulSet
metadata: {name: skymargin}
spec:
  serviceName: skymargin
  replicas: 2
  podManagementPolicy: Parallel
  selector: {matchLabels: {app: skymargin}}
  template:
    metadata:
      labels: {app: skymargin}
    spec:
      terminationGracePeriodSeconds: 60
      automountServiceAccountToken: false
      enableServiceLinks: false
      securityContext: {runAsNonRoot: true, runAsUser: 10001, fsGroup: 10001, seccompProfile: {type: RuntimeDefault}}
      containers:
        - name: monitor
          image: skymargin:0.3.0 # where you pushed the image of deploy/Dockerfile
          envFrom: [{configMapRef: {name: skymargin}}]
          env:
            - {name: SKYMARGIN_TOKEN, valueFrom: {secretKeyRef: {name: skymargin, key: token}}}
          ports: [{name: http, containerPort: 8080}]
          startupProbe: {httpGet: {path: /health/live, port: http}, periodSeconds: 5, failureThreshold: 60}
          livenessProbe: {httpGet: {path: /health/live, port: http}, periodSeconds: 10, timeoutSeconds: 5, failureThreshold: 6}
          readinessProbe: {httpGet: {path: /health/ready, port: http}, periodSeconds: 5, timeoutSeconds: 3}
          resources: {requests: {cpu: "1", memory: 2Gi}, limits: {memory: 2Gi}}
          securityContext: {allowPrivilegeEscalation: false, readOnlyRootFilesystem: true, capabilities: {drop: [ALL]}}
          volumeMounts:
            - {name: data, mountPath: /var/lib/skymargin}
            - {name: secrets, mountPath: /etc/skymargin, readOnly: true}
            - {name: native-libraries, mountPath: /tmp}
      volumes:
        - name: secrets
          secret:
            secretName: skymargin
            defaultMode: 288 # 0440, for the pod's group alone
            items: [{key: client.properties, path: client.properties}, {key: signing-key.pem, path: signing-key.pem}]
        - {name: native-libraries, emptyDir: {}}
  volumeClaimTemplates:
    - metadata: {name: data}
      spec: {accessModes: [ReadWriteOnce], resources: {requests: {storage: 20Gi}}}
