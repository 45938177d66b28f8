package worker

import (
	"context"
	"slices"
	"time"

	"github.com/prometheus/client_golang/prometheus"
	"github.com/prometheus/client_golang/prometheus/collectors"
	"github.com/prometheus/client_golang/prometheus/promauto"

	"github.com/deckle/deckle/internal/queue"
	"github.com/deckle/deckle/store"
	"github.com/deckle/deckle/trim"
)

type metrics struct {
	registry *prometheus.Registry

	results        *prometheus.CounterVec
	duplicates     prometheus.Counter
	solverFailures prometheus.Counter
	handedBack     prometheus.Counter
	solveSeconds   prometheus.Histogram
	gap            prometheus.Histogram
	queueWait      prometheus.Histogram
	busySlots      prometheus.Gauge
}

var (
	// A solve that uses its time ends just after the limit, so the upper buckets lie a second above the usual limits.
	solveBuckets = []float64{.01, .05, .25, 1, 2.5, 5, 11, 31, 61, 301, 601}
	// The first bucket counts the plans that are proven optimal.
	gapBuckets = []float64{0, .001, .005, .01, .02, .05, .1, .25}
	// A wait runs from nothing, with an idle worker, to the hours of a backlog.
	waitBuckets = []float64{.01, .1, 1, 5, 15, 60, 300, 1800, 7200}
)

var (
	// solvedStatuses are those with which a solve ends.
	solvedStatuses = []trim.Status{trim.Optimal, trim.Feasible, trim.Infeasible, trim.Unknown}
	// unsolvedStatuses are those of a batch that had no solve, or none that counts.
	unsolvedStatuses = []trim.Status{trim.Rejected, trim.Failed, store.Withdrawn}
)

func newMetrics(slots int, q *queue.Queue) *metrics {
	registry := prometheus.NewRegistry()
	registry.MustRegister(
		collectors.NewGoCollector(),
		collectors.NewProcessCollector(collectors.ProcessCollectorOpts{}),
		backlogCollector{q},
	)
	factory := promauto.With(registry)
	counter := func(name, help string) prometheus.Counter {
		return factory.NewCounter(prometheus.CounterOpts{Name: name, Help: help})
	}
	gauge := func(name, help string) prometheus.Gauge {
		return factory.NewGauge(prometheus.GaugeOpts{Name: name, Help: help})
	}
	histogram := func(name, help string, buckets []float64) prometheus.Histogram {
		return factory.NewHistogram(prometheus.HistogramOpts{Name: name, Help: help, Buckets: buckets})
	}
	m := &metrics{
		registry: registry,
		results: factory.NewCounterVec(prometheus.CounterOpts{
			Name: "deckle_results_total", Help: "Results stored, by status.",
		}, []string{"status"}),
		duplicates:     counter("deckle_duplicates_total", "Messages answered from the database, without a solve."),
		solverFailures: counter("deckle_solver_failures_total", "Solves that crashed or passed the memory limit."),
		handedBack:     counter("deckle_handed_back_total", "Batches returned to the queue unanswered."),
		solveSeconds:   histogram("deckle_solve_seconds", "Wall time of a solve.", solveBuckets),
		gap:            histogram("deckle_gap", "Distance of a plan from its bound, as a fraction.", gapBuckets),
		queueWait:      histogram("deckle_queue_wait_seconds", "Time from publication to the solve.", waitBuckets),
		busySlots:      gauge("deckle_busy_slots", "Slots of this worker that have a batch."),
	}
	gauge("deckle_slots", "Batches that this worker can solve at once.").Set(float64(slots))
	// A series that appears only with its first event hides that event from rate().
	for _, status := range slices.Concat(solvedStatuses, unsolvedStatuses) {
		m.results.WithLabelValues(string(status))
	}
	return m
}

func (m *metrics) observe(plan *trim.Plan, queueWait time.Duration) {
	m.results.WithLabelValues(string(plan.Status)).Inc()
	m.queueWait.Observe(max(queueWait, 0).Seconds())
	if slices.Contains(solvedStatuses, plan.Status) {
		m.solveSeconds.Observe(plan.Seconds)
	}
	if plan.Gap != nil {
		m.gap.Observe(*plan.Gap)
	}
}

var (
	backlogMetric    = prometheus.NewDesc("deckle_backlog", "Batches that no worker has taken yet, in the whole queue.", nil, nil)
	inProgressMetric = prometheus.NewDesc("deckle_in_progress", "Batches taken and not yet acknowledged, in the whole queue.", nil, nil)
)

// backlogCollector asks NATS at each scrape. While NATS is away it reports
// nothing, as a zero would tell an autoscaler that the queue is empty.
type backlogCollector struct{ queue *queue.Queue }

func (backlogCollector) Describe(descriptions chan<- *prometheus.Desc) {
	descriptions <- backlogMetric
	descriptions <- inProgressMetric
}

func (c backlogCollector) Collect(samples chan<- prometheus.Metric) {
	ctx, cancel := context.WithTimeout(context.Background(), probeTimeout)
	defer cancel()
	if backlog, err := c.queue.Backlog(ctx); err == nil {
		samples <- prometheus.MustNewConstMetric(backlogMetric, prometheus.GaugeValue, float64(backlog.Waiting))
		samples <- prometheus.MustNewConstMetric(inProgressMetric, prometheus.GaugeValue, float64(backlog.Taken))
	}
}
