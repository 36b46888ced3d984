{{- range $port, $entrance := dict "http" .Values.ingress.rest "grpc" .Values.ingress.grpc }}
{{- if $entrance.host }}
---
apiVersion: networking.k8s.io/v1
kind: Ingress
metadata:
  {{- include "ostwald.metadata" (list $ $port) | nindent 2 }}
  annotations: {{ toJson $entrance.annotations }}
spec:
  {{- with $.Values.ingress.className }}
  ingressClassName: {{ quote . }}
  {{- end }}
  {{- with $entrance.tlsSecretName }}
  tls: [{hosts: [{{ quote $entrance.host }}], secretName: {{ quote . }}}]
  {{- end }}
  rules:
    - host: {{ quote $entrance.host }}
      http:
        paths:
          - {path: /, pathType: Prefix, backend: {service: {name: {{ include "ostwald.name" (list $ "Gateway") }}, port: {name: {{ $port }}}}}}
{{- end }}
{{- end }}
