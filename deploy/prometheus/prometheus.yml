global: {scrape_interval: 15s, evaluation_interval: 15s}
rule_files: [rules.yml]
alerting:
  alertmanagers:
    - static_configs: [{targets: ["alertmanager:9093"]}]
scrape_configs:
  - job_name: skymargin
    authorization: {credentials_file: /run/secrets/token}
    static_configs: [{targets: ["monitor-1:8080", "monitor-2:8080"]}]
