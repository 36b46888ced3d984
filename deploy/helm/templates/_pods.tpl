{{/* Each of these takes (list $ NAME). */}}

{{- define "ostwald.name" -}}
{{ (first .).Release.Name | trunc 28 | trimSuffix "-" }}-{{ last . | lower }}
{{- end }}

{{- define "ostwald.selector" -}}
app.kubernetes.io/name: ostwald
app.kubernetes.io/instance: {{ (first .).Release.Name | quote }}
app.kubernetes.io/component: {{ last . | lower }}
{{- end }}

{{- define "ostwald.metadata" -}}
name: {{ include "ostwald.name" . }}
labels:
  {{- include "ostwald.selector" . | nindent 2 }}
  app.kubernetes.io/version: {{ (first .).Chart.AppVersion | quote }}
  app.kubernetes.io/managed-by: {{ (first .).Release.Service }}
{{- end }}

{{/* These two take the root. */}}

{{- define "ostwald.pod" -}}
automountServiceAccountToken: false
enableServiceLinks: false
imagePullSecrets: {{ toJson .Values.image.pullSecrets }}
securityContext: {runAsNonRoot: true, runAsUser: 1654, runAsGroup: 1654, fsGroup: 1654, seccompProfile: {type: RuntimeDefault}}
{{- end }}

{{- define "ostwald.container" -}}
image: "{{ .Values.image.repository }}:{{ .Values.image.tag | default .Chart.AppVersion }}"
securityContext: {allowPrivilegeEscalation: false, readOnlyRootFilesystem: true, capabilities: {drop: [ALL]}}
{{- end }}
