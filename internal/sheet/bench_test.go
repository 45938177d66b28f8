package sheet_test

import (
	"bytes"
	"errors"
	"fmt"
	"runtime/debug"
	"runtime/metrics"
	"testing"
	"time"

	"github.com/xuri/excelize/v2"
)

// BenchmarkLargeWorkbook reads the most rows that a table may have, and reports
// the peak of the memory that Go holds meanwhile.
func BenchmarkLargeWorkbook(b *testing.B) {
	const (
		rows   = 49_999
		grades = 50
	)
	book := excelize.NewFile()
	stream, err := book.NewStreamWriter("Sheet1")
	err = errors.Join(err, stream.SetRow("A1", cells{"Order", "Customer", "Grade", "Width (mm)", "Reels", "Price", "Due", "Note"}))
	for i := range rows {
		row := cells{fmt.Sprint("A", i), fmt.Sprint("Customer ", i%700), fmt.Sprint("K", i%grades), 300 + i%1900, 1 + i%9,
			512.5, 46174, "as last time"}
		err = errors.Join(err, stream.SetRow(fmt.Sprint("A", i+2), row))
	}
	var data bytes.Buffer
	if err := errors.Join(err, stream.Flush(), book.Write(&data), book.Close()); err != nil {
		b.Fatal(err)
	}
	var peak uint64
	for b.Loop() {
		debug.FreeOSMemory()
		done := make(chan result)
		go func() { done <- read(data.String(), "group-by grade") }()
		for reading := true; reading; {
			select {
			case r := <-done:
				reading = false
				if len(r.batches) != grades {
					b.Fatal(r.err)
				}
			case <-time.After(5 * time.Millisecond):
				peak = max(peak, held())
			}
		}
	}
	b.ReportMetric(float64(peak)/1e6, "peak-MB")
}

func held() uint64 {
	samples := []metrics.Sample{{Name: "/memory/classes/total:bytes"}, {Name: "/memory/classes/heap/released:bytes"}}
	metrics.Read(samples)
	return samples[0].Value.Uint64() - samples[1].Value.Uint64()
}
