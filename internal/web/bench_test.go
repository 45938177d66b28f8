package web_test

import (
	"fmt"
	"testing"

	"github.com/jackc/pgx/v5"

	"github.com/deckle/deckle/internal/local/localtest"
	"github.com/deckle/deckle/internal/web"
	"github.com/deckle/deckle/internal/web/webtest"
)

// One batch a second, of eight machines. One in a thousand has failed.
const manyBatchesSQL = `
	INSERT INTO deckle.revision (batch_key, batch_id, revision, is_current, date, labels, status, profit, rolls, trim_percent, published_at)
	SELECT sha256(('batch-' || n)::bytea), 'batch-' || n, 1, true, date '2021-01-01' + n / 60,
		jsonb_build_object('machine', 'PM' || n % 8, 'grade', 'Kraft ' || n % 5),
		CASE WHEN n % 1000 = 0 THEN 'failed' ELSE 'optimal' END, 3111.25, 12, 2.5, to_timestamp(n)
	FROM generate_series(1, $1::int) n`

// Each has five orders.
const manyOrdersSQL = `
	INSERT INTO deckle.revision_order (revision_id, position, order_id, customer, width, min, max, price, discount)
	SELECT id, n, 'SO' || id || '/' || n, 'Customer ' || id % 400, 900, 10, 10, 0, 0 FROM deckle.revision, generate_series(1, 5) n`

// backlog is how many batches wait in the queue in the last case.
const backlog = 1000

// BenchmarkList times whole pages of the list over HTTP. Its yardstick is the
// newest page of 100 batches, and "x" is each time as a multiple of that.
func BenchmarkList(b *testing.B) {
	var yardstick float64
	for _, batches := range []int{100, 100_000} {
		rig := webtest.On(b, localtest.NATS(b), localtest.Database(b), web.Config{Limits: web.Limits{Rate: 1e6}})
		conn, err := pgx.Connect(b.Context(), rig.DatabaseURL)
		webtest.Must(b, err)
		_, err = conn.Exec(b.Context(), manyBatchesSQL, batches)
		webtest.Must(b, err)
		_, err = conn.Exec(b.Context(), manyOrdersSQL)
		webtest.Must(b, err)
		_, err = conn.Exec(b.Context(), "VACUUM ANALYZE")
		webtest.Must(b, err)
		webtest.Must(b, conn.Close(b.Context()))
		cases := []struct{ name, query, says string }{
			{"newest", "", fmt.Sprint("batch-", batches)},
			{"oldest", "after=60000000_", "batch-59"},
			{"label", "q=pm3+kraft", "machine PM3"},
			{"failed", "status=failed", "batch-99000"},
			{"month", "from=2021-02&to=2021-02", "2021-02-28"},
			{"order", "q=SO99000/3", "batch-99000"},
			{"no_match", "q=nowhere", "No batch matches"},
			{"backlog", "", fmt.Sprint("waiting-", backlog-1)},
		}
		if batches == 100 {
			cases = cases[:1]
		}
		for _, c := range cases {
			for i := 0; c.name == "backlog" && i < backlog; i++ {
				expect(b, rig.Send("POST", "/api/batches", small(fmt.Sprint("waiting-", i), "")), 202)
			}
			b.Run(fmt.Sprint(batches, "/", c.name), func(b *testing.B) {
				for b.Loop() {
					expect(b, rig.Send("GET", "/batches?"+c.query, ""), 200, c.says)
				}
				each := b.Elapsed().Seconds() / float64(b.N)
				if batches == 100 {
					yardstick = each
				}
				b.ReportMetric(each/yardstick, "x")
			})
		}
	}
}
