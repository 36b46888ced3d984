{{- if not .Values.rabbitmq.urlSecretName }}
apiVersion: rabbitmq.com/v1beta1
kind: RabbitmqCluster
metadata: {name: {{ include "ostwald.name" (list . "rabbitmq") }}}
spec:
  replicas: {{ .Values.rabbitmq.replicas }}
  persistence: {storage: {{ .Values.rabbitmq.storage }}}
  rabbitmq:
    additionalConfig: |
      max_message_size = 16777216
{{- end }}
