# Neither receiver reaches anyone until you give it a way to.
route:
  receiver: operations
  group_by: [alertname, site]
  group_wait: 5s
  routes:
    - matchers: ['alertname="SkymarginWatchdog"']
      receiver: dead-mans-switch
      group_interval: 1m
      repeat_interval: 1m
receivers:
  - name: operations
  # Send this to something that pages when it stops arriving.
  - name: dead-mans-switch
