groups:
  - name: rifd
    rules:
      - alert: RifdDown
        expr: up{job="rifd"} == 0
        for: 2m
        labels: {severity: critical}
        annotations: {summary: "{{ $labels.instance }} cannot be scraped."}
      - alert: RifdNotReady
        expr: rif_ready == 0
        for: 15m
        labels: {severity: warning}
        annotations: {summary: "{{ $labels.instance }} is still loading or draining."}
      - alert: RifdIndexDown
        expr: rif_index_up == 0
        for: 2m
        labels: {severity: critical}
        annotations: {summary: "The file of {{ $labels.index }} was changed in place and is not whole."}
      - alert: RifdReloadFailed
        expr: increase(rif_reloads_total{result="failed"}[15m]) > 0
        labels: {severity: warning}
        annotations: {summary: "{{ $labels.instance }} refused an index file; its log says why."}
      - alert: RifdFileNotLoaded
        expr: rif_failed_files > 0
        for: 2m
        labels: {severity: warning}
        annotations: {summary: "{{ $labels.instance }} has an index file that it cannot serve; its log says why."}
      - alert: RifdReplicaDown
        expr: rif_shard_replica_up == 0
        for: 2m
        labels: {severity: warning}
        annotations: {summary: "{{ $labels.instance }} has set {{ $labels.replica }} aside; its log says why."}
      - alert: RifdShardLost
        expr: max by (instance, shard) (rif_shard_replica_up) == 0
        for: 1m
        labels: {severity: critical}
        annotations: {summary: "{{ $labels.instance }} reaches no replica of {{ $labels.shard }}."}
      - alert: RifdErrors
        expr: >
          sum by (instance) (rate(rif_requests_total{status=~"INTERNAL|UNKNOWN|UNAVAILABLE|DATA_LOSS"}[5m]))
          / sum by (instance) (rate(rif_requests_total[5m])) > 0.01
        for: 5m
        labels: {severity: critical}
        annotations: {summary: "Over 1% of the calls to {{ $labels.instance }} fail on the server's side."}
      - alert: RifdOverloaded
        expr: rate(rif_rejections_total{reason=~"overload|connections"}[5m]) > 0
        for: 10m
        labels: {severity: warning}
        annotations: {summary: "{{ $labels.instance }} is shedding load."}
      - alert: RifdSlowCounts
        expr: >
          histogram_quantile(0.99,
            sum by (instance, le) (rate(rif_request_duration_seconds_bucket{method="Count"}[5m]))) > 0.5
        for: 10m
        labels: {severity: warning}
        annotations: {summary: "1% of the counts at {{ $labels.instance }} take over half a second."}
