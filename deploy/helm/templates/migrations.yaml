{{- /* An upgrade migrates first. An installation cannot, since its database may be part of it: there the services stay unready until this is done. */}}
{{- range $program, $_ := omit .Values.programs "Reporting" "Gateway" }}
---
apiVersion: batch/v1
kind: Job
metadata:
  {{- include "ostwald.metadata" (list $ (printf "migrate-%s-%d" $program $.Release.Revision)) | nindent 2 }}
  {{- if $.Release.IsUpgrade }}
  annotations: {helm.sh/hook: pre-upgrade, helm.sh/hook-delete-policy: "before-hook-creation,hook-succeeded"}
  {{- end }}
spec:
  backoffLimit: 20
  template:
    metadata:
      labels: {{- include "ostwald.selector" (list $ "migration") | nindent 8 }}
    spec:
      {{- include "ostwald.pod" $ | nindent 6 }}
      restartPolicy: OnFailure
      nodeSelector: {{ toJson $.Values.defaults.nodeSelector }}
      tolerations: {{ toJson $.Values.defaults.tolerations }}
      containers:
        - name: migration
          {{- include "ostwald.container" $ | nindent 10 }}
          command: [dotnet, /app/{{ $program }}/Ostwald.{{ $program }}.dll, --migrate]
          env:
            {{- include "ostwald.database" (list $ $program "Owner") | trim | nindent 12 }}
            {{- include "ostwald.fromSecret" (list "Ostwald__DatabaseRole" (printf "%s-%s" $.Values.secretName (lower $program)) "username") | trim | nindent 12 }}
          resources: {{ toJson $.Values.defaults.resources }}
          volumeMounts: [{name: scratch, mountPath: /tmp}]
      volumes: [{name: scratch, emptyDir: {sizeLimit: 64Mi}}]
{{- end }}
