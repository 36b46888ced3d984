# PostgreSQL from CloudNativePG and RabbitMQ from its operator, behind an NGINX ingress.
image: {repository: registry.example.com/ostwald}
access:
  oidc: {authority: "https://login.example.com", audience: "urn:ostwald"}
postgres:
  backup: {destinationPath: "s3://example-backups/ostwald", endpointURL: "https://s3.example.com"}
mqtt: {urlSecretName: ostwald-mqtt}
telemetry: {otlpEndpoint: "http://collector.monitoring:4317"}
ingress:
  className: nginx
  rest:
    host: ostwald.example.com
    tlsSecretName: ostwald-tls
    annotations:
      nginx.ingress.kubernetes.io/proxy-body-size: 8g
      nginx.ingress.kubernetes.io/proxy-request-buffering: "off"
      nginx.ingress.kubernetes.io/proxy-read-timeout: "900"
  grpc:
    host: grpc.ostwald.example.com
    tlsSecretName: ostwald-tls
    annotations:
      nginx.ingress.kubernetes.io/backend-protocol: GRPC
      nginx.ingress.kubernetes.io/proxy-body-size: "0"
      nginx.ingress.kubernetes.io/proxy-read-timeout: "900"
networkPolicy:
  gatewayFrom:
    - namespaceSelector: {matchLabels: {kubernetes.io/metadata.name: ingress-nginx}}
  egress:
    - ports: [{port: 443}, {port: 8883}]
    - to: [{namespaceSelector: {matchLabels: {kubernetes.io/metadata.name: monitoring}}}]
