image:
  # Build it from the Dockerfile, and push it to your own registry.
  repository: ostwald
  # The default is the chart's appVersion.
  tag: ""
  pullSecrets: []

# The chart holds no secret. deploy/make-secrets makes those that it refers to:
#   NAME                                    service-token, administrator-token, signing-key.pem
#   NAME-SERVICE and NAME-SERVICE-owner     username and password of each database role
secretName: ostwald

access:
  # Turn it off once the OIDC provider gives you an administrator.
  administratorToken: true
  oidc: {authority: "", audience: ""}

# For every program, unless `programs` says otherwise.
defaults:
  replicas: 2
  # Above `replicas`, it turns autoscaling on.
  maxReplicas: 2
  targetCpuPercent: 75
  resources:
    requests: {cpu: 250m, memory: 384Mi}
    limits: {memory: 1Gi}
  # Uploads and bundles wait in /tmp.
  scratchSize: 1Gi
  env: []
  nodeSelector: {}
  tolerations: []

programs:
  Acquisition:
    maxReplicas: 6
    scratchSize: 32Gi
    resources: {requests: {cpu: "1", memory: 512Mi}, limits: {memory: 2Gi}}
  Calibration: {}
  OperatingEnvelope: {}
  CampaignLedger:
    maxReplicas: 4
    scratchSize: 32Gi
    resources: {limits: {memory: 2Gi}}
  Reporting: {}
  Gateway:
    maxReplicas: 6

postgres:
  # A server of your own, prepared with the databases.sql of deploy/make-secrets. Empty asks CloudNativePG for one.
  host: ""
  port: 5432
  # Added to each connection string.
  options: SSL Mode=Require
  instances: 3
  storage: {size: 100Gi}
  resources:
    requests: {cpu: "2", memory: 4Gi}
    limits: {memory: 4Gi}
  # Each replica of a service opens up to 30 connections.
  parameters: {max_connections: "600", shared_buffers: 1GB, max_wal_size: 4GB, jit: "off"}
  # Through the Barman Cloud plugin. The chart refuses to make a cluster without a destination, unless this is turned off.
  backup:
    enabled: true
    destinationPath: ""
    endpointURL: ""
    # With the keys ACCESS_KEY_ID and ACCESS_SECRET_KEY.
    secretName: ostwald-backup
    schedule: "0 0 2 * * *"
    retention: 90d

rabbitmq:
  # A Secret whose key `url` is the amqp:// or amqps:// URL of a broker of your own. Empty asks the cluster operator for one.
  urlSecretName: ""
  replicas: 3
  storage: 10Gi

mqtt:
  # A Secret whose key `url` is the mqtt:// or mqtts:// URL of the broker that loggers publish to.
  urlSecretName: ""

telemetry:
  otlpEndpoint: ""

# An ingress is made for each host that is given. It must pass bodies of 8 GiB unbuffered, and wait 15 minutes.
ingress:
  className: ""
  rest: {host: "", tlsSecretName: "", annotations: {}}
  grpc: {host: "", tlsSecretName: "", annotations: {}}

networkPolicy:
  enabled: true
  # Who may reach the gateway from outside the release. Empty is anyone.
  gatewayFrom: []
  # If any are given, the programs reach only each other, DNS, the chart's own servers and these.
  egress: []
