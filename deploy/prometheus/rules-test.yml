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
  - name: a site that stays held is named, and one that soon catches up is not
    interval: 30s
    input_series:
      - {series: 'skymargin_site_held{site="x",instance="a"}', values: "0 1x9"}
      - {series: 'skymargin_site_held{site="y",instance="a"}', values: "0 0 0 0 1 0x5"}
    alert_rule_test:
      - eval_time: 2m
        alertname: SkymarginSiteHeld
        exp_alerts:
          - exp_labels: {severity: critical, site: x}
            exp_annotations: {summary: "x is not judged: the monitor is behind with it, or has set it aside."}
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
  - name: a feed of nothing but garbage is told of, and a noisy one is not
    interval: 1m
    input_series:
      - {series: 'skymargin_feed_undecodable_messages_total{feed="broken"}', values: "0+9x40"}
      - {series: 'skymargin_feed_records_total{feed="broken"}', values: "0+50x10 500x30"}
      - {series: 'skymargin_feed_skipped_messages_total{feed="broken"}', values: "0x40"}
      - {series: 'skymargin_feed_undecodable_messages_total{feed="noisy"}', values: "0+9x40"}
      - {series: 'skymargin_feed_records_total{feed="noisy"}', values: "0+50x40"}
      - {series: 'skymargin_feed_skipped_messages_total{feed="noisy"}', values: "0x40"}
      - {series: 'skymargin_feed_undecodable_messages_total{feed="night"}', values: "0+1x40"}
      - {series: 'skymargin_feed_records_total{feed="night"}', values: "7x40"}
      - {series: 'skymargin_feed_skipped_messages_total{feed="night"}', values: "0+20x40"}
    alert_rule_test:
      - {eval_time: 20m, alertname: SkymarginFeedUndecodable, exp_alerts: []}
      - eval_time: 35m
        alertname: SkymarginFeedUndecodable
        exp_alerts:
          - exp_labels: {severity: warning, feed: broken}
            exp_annotations: {summary: "Feed broken delivers only what cannot be decoded."}
  - name: garbage on an input topic is one alert for both copies
    interval: 1m
    input_series:
      - {series: 'skymargin_undecodable_messages_total{topic="skymargin.movements",instance="a"}', values: "0+1x20"}
      - {series: 'skymargin_undecodable_messages_total{topic="skymargin.movements",instance="b"}', values: "0+1x20"}
      - {series: 'skymargin_undecodable_messages_total{topic="skymargin.deviations",instance="a"}', values: "3x20"}
    alert_rule_test:
      - eval_time: 10m
        alertname: SkymarginTopicUndecodable
        exp_alerts:
          - exp_labels: {severity: warning, topic: skymargin.movements}
            exp_annotations: {summary: "A producer writes messages to skymargin.movements that cannot be decoded."}
  - name: missing traffic is told of while it lasts, and not for a moment's gap
    interval: 1m
    input_series:
      - {series: 'skymargin_missing_traffic_now{site="dead"}', values: "1x20 0x10"}
      - {series: 'skymargin_missing_traffic_now{site="late"}', values: "0x10 1x5 0x15"}
    alert_rule_test:
      - eval_time: 15m
        alertname: SkymarginTrafficMissing
        exp_alerts:
          - exp_labels: {severity: info, site: dead}
            exp_annotations: {summary: "dead has far less traffic than usual. Check its feed, or confirm the fall."}
      - {eval_time: 25m, alertname: SkymarginTrafficMissing, exp_alerts: []}
  - name: a disk that is nearly full is told of at once
    interval: 1m
    input_series:
      - {series: 'skymargin_disk_nearly_full{instance="a"}', values: "0x5 1x5"}
    alert_rule_test:
      - {eval_time: 5m, alertname: SkymarginDiskNearlyFull, exp_alerts: []}
      - eval_time: 6m
        alertname: SkymarginDiskNearlyFull
        exp_alerts:
          - exp_labels: {severity: critical, instance: a}
            exp_annotations: {summary: "The disk of a is nearly full, and the monitor stops when it is full."}
