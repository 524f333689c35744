apiVersion: 1
providers:
  - {name: skymargin, type: file, options: {path: /etc/grafana/dashboards}}
