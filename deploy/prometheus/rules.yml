# These watch the monitor. Breaches and stale sites go from the monitor to Alertmanager directly.
groups:
  - name: skymargin
    rules:
      - alert: SkymarginNobodyWatches
        expr: absent(skymargin_ready == 1)
        for: 2m
        labels: {severity: critical}
        annotations: {summary: "No copy of the monitor processes records, so no figure is current."}
      - alert: SkymarginCopyDown
        expr: up{job="skymargin"} == 0 or skymargin_ready == 0
        for: 5m
        labels: {severity: warning}
        annotations: {summary: "{{ $labels.instance }} does not process records."}
      - alert: SkymarginBehind
        expr: sum(max by (topic) (skymargin_lag_records)) > 20000
        for: 10m
        labels: {severity: warning}
        annotations: {summary: "Records have waited for ten minutes, so figures are late."}
      # A held site raises no alert of its own.
      - alert: SkymarginSiteHeld
        expr: max by (site) (skymargin_site_held) == 1
        for: 1m
        labels: {severity: critical}
        annotations: {summary: "{{ $labels.site }} is not judged: the monitor is behind with it, or has set it aside."}
      - alert: SkymarginAlertsNotDelivered
        expr: skymargin_receiver_failing == 1
        for: 2m
        labels: {severity: critical}
        annotations: {summary: "{{ $labels.receiver }} takes no alerts."}
      - alert: SkymarginAlertRefused
        expr: skymargin_set_aside_alerts > 0 or increase(skymargin_refused_alerts_total[15m]) > 0
        labels: {severity: critical}
        annotations: {summary: "{{ $labels.receiver }} has refused an alert, which was set aside."}
      - alert: SkymarginSecurityWarning
        expr: skymargin_security_warnings > 0
        for: 2m
        labels: {severity: warning}
        annotations: {summary: "The accounts file or the TLS certificate of {{ $labels.instance }} needs attention."}
      - alert: SkymarginDiskNearlyFull
        expr: skymargin_disk_nearly_full == 1
        labels: {severity: critical}
        annotations: {summary: "The disk of {{ $labels.instance }} is nearly full, and the monitor stops when it is full."}
      - alert: SkymarginFeedDown
        expr: skymargin_feed_up == 0
        for: 5m
        labels: {severity: warning}
        annotations: {summary: "Feed {{ $labels.feed }} cannot reach its source."}
      - alert: SkymarginRecordsLost
        expr: >-
          max by (site) (increase(skymargin_rejected_records_total[15m])) > 10
          or max by (feed) (increase(skymargin_feed_dropped_records_total[15m])) > 0
        labels: {severity: warning}
        annotations: {summary: "Records of {{ $labels.site }}{{ $labels.feed }} are lost, so the risk may be too low."}
      - alert: SkymarginFeedUndecodable
        expr: >-
          sum by (feed) (increase(skymargin_feed_undecodable_messages_total[15m])) > 0
          unless sum by (feed) (increase(skymargin_feed_records_total[15m]) + increase(skymargin_feed_skipped_messages_total[15m])) > 0
        for: 5m
        labels: {severity: warning}
        annotations: {summary: "Feed {{ $labels.feed }} delivers only what cannot be decoded."}
      # A topic can have several producers, so the good records of one must not hide another's failure.
      - alert: SkymarginTopicUndecodable
        expr: max by (topic) (increase(skymargin_undecodable_messages_total[15m])) > 0
        for: 5m
        labels: {severity: warning}
        annotations: {summary: "A producer writes messages to {{ $labels.topic }} that cannot be decoded."}
      # If the loss could change a status, the monitor raises SkymarginUnknown itself.
      - alert: SkymarginTrafficMissing
        expr: max by (site) (skymargin_missing_traffic_now) == 1
        for: 10m
        labels: {severity: info}
        annotations: {summary: "{{ $labels.site }} has far less traffic than usual. Check its feed, or confirm the fall."}
