{{- if not .Values.postgres.host }}
{{- $cluster := include "ostwald.name" (list . "postgres") }}
{{- $backup := .Values.postgres.backup }}
{{- /* The roles of each database. The last one owns it. */}}
{{- $roles := dict "reporting" (list "reporting") }}
{{- range $program, $_ := omit .Values.programs "Reporting" "Gateway" }}
{{- $_ := set $roles (lower $program) (list (lower $program) (printf "%s_owner" (lower $program))) }}
{{- end }}
apiVersion: postgresql.cnpg.io/v1
kind: Cluster
metadata:
  name: {{ $cluster }}
  # Uninstalling must not delete the record.
  annotations: {helm.sh/resource-policy: keep}
spec:
  instances: {{ .Values.postgres.instances }}
  storage: {{ toJson .Values.postgres.storage }}
  resources: {{ toJson .Values.postgres.resources }}
  postgresql:
    # Otherwise a failover could lose a write that was acknowledged.
    synchronous: {method: any, number: 1, dataDurability: required}
    parameters: {{ toJson .Values.postgres.parameters }}
    pg_hba:
      {{- range $database, $names := $roles }}
      - hostssl {{ $database }} {{ join "," $names }} all scram-sha-256
      - host all {{ join "," $names }} all reject
      {{- end }}
  managed:
    roles:
      {{- range $names := $roles }}
      {{- range $names }}
      - {name: {{ . }}, login: true, passwordSecret: {name: {{ $.Values.secretName }}-{{ replace "_" "-" . }}}}
      {{- end }}
      {{- end }}
  {{- if $backup.enabled }}
  plugins:
    - {name: barman-cloud.cloudnative-pg.io, isWALArchiver: true, parameters: {barmanObjectName: {{ $cluster }}}}
---
apiVersion: barmancloud.cnpg.io/v1
kind: ObjectStore
metadata:
  name: {{ $cluster }}
  annotations: {helm.sh/resource-policy: keep}
spec:
  retentionPolicy: {{ $backup.retention }}
  configuration:
    destinationPath: {{ required "Set postgres.backup.destinationPath, or postgres.host for a server of your own, or postgres.backup.enabled=false." $backup.destinationPath | quote }}
    {{- with $backup.endpointURL }}
    endpointURL: {{ quote . }}
    {{- end }}
    s3Credentials:
      accessKeyId: {name: {{ quote $backup.secretName }}, key: ACCESS_KEY_ID}
      secretAccessKey: {name: {{ quote $backup.secretName }}, key: ACCESS_SECRET_KEY}
    wal: {compression: gzip}
---
apiVersion: postgresql.cnpg.io/v1
kind: ScheduledBackup
metadata: {name: {{ $cluster }}}
spec:
  cluster: {name: {{ $cluster }}}
  schedule: {{ quote $backup.schedule }}
  immediate: true
  method: plugin
  pluginConfiguration: {name: barman-cloud.cloudnative-pg.io}
  {{- end }}
{{- range $database, $names := $roles }}
---
apiVersion: postgresql.cnpg.io/v1
kind: Database
metadata: {name: {{ include "ostwald.name" (list $ $database) }}}
spec:
  cluster: {name: {{ $cluster }}}
  name: {{ $database }}
  owner: {{ last $names }}
  databaseReclaimPolicy: retain
{{- end }}
{{- end }}
