rule_files: [rules.yml]
tests:
  - name: one copy of two is enough, and none is not
    interval: 1m
    input_series:
      - {series: 'skymargin_ready{instance="a"}', values: "0x20"}
      - {series: 'skymargin_ready{instance="b"}', values: "1x9 stale"}
    alert_rule_test:
      - {eval_time: 8m, alertname: SkymarginNobodyWatches, exp_alerts: []}
      - eval_time: 13m
        alertname: SkymarginNobodyWatches
        exp_alerts:
          - exp_labels: {severity: critical}
            exp_annotations: {summary: "No copy of the monitor processes records, so no figure is current."}
  - name: rejects that both copies report are one alert
    interval: 1m
    input_series:
      - {series: 'skymargin_rejected_records_total{site="x",instance="a"}', values: "0+2x20"}
      - {series: 'skymargin_rejected_records_total{site="x",instance="b"}', values: "0+2x20"}
    alert_rule_test:
      - eval_time: 15m
        alertname: SkymarginRecordsLost
        exp_alerts:
          - exp_labels: {severity: warning, site: x}
            exp_annotations: {summary: "Records of x are lost, so the risk may be too low."}
  - name: a refused alert is told of, even if a later one has taken its place
    interval: 1m
    input_series:
      - {series: 'skymargin_refused_alerts_total{receiver="r"}', values: "0x5 1x30"}
      - {series: 'skymargin_set_aside_alerts{receiver="r"}', values: "0x36"}
    alert_rule_test:
      - {eval_time: 30m, alertname: SkymarginAlertRefused, exp_alerts: []}
      - eval_time: 8m
        alertname: SkymarginAlertRefused
        exp_alerts:
          - exp_labels: {severity: critical, receiver: r}
            exp_annotations: {summary: "r has refused an alert, which was set aside."}
