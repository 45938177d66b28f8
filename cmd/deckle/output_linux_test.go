package main

import (
	"fmt"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"syscall"
	"testing"

	"github.com/xuri/excelize/v2"

	"github.com/deckle/deckle/internal/solvetest"
)

// BenchmarkLargestWorkbook takes the first plans for a workbook of 50,000 rows and
// writes them as HTML and XLSX. It reports the peak memory of the largest process,
// the command or its solver, and fails above 400 MB.
func BenchmarkLargestWorkbook(b *testing.B) {
	const (
		rows     = 50_000
		perBatch = 2000
		mostMB   = 400
	)
	folder := b.TempDir()
	writeOrders(b, filepath.Join(folder, "orders.xlsx"), rows, perBatch)
	for b.Loop() {
		cmd := exec.CommandContext(b.Context(), "deckle", "solve", "orders.xlsx", "--stock", "5600", "--group-by", "grade",
			"--gap-limit", "100%", "--time-limit", "5m", "--quiet", "--html", "sheet.html", "--xlsx", "list.xlsx")
		cmd.Dir = folder
		cmd.Env = append(os.Environ(), "DECKLE_HIGHS_LIBRARY="+solvetest.Library(b))
		if output, err := cmd.CombinedOutput(); err != nil {
			b.Fatalf("%v\n%s", err, output)
		}
		page, err := os.Stat(filepath.Join(folder, "sheet.html"))
		if err != nil {
			b.Fatal(err)
		}
		peak := float64(cmd.ProcessState.SysUsage().(*syscall.Rusage).Maxrss) * 1024 / 1e6 // Linux counts KiB
		b.ReportMetric(peak, "peak-MB")
		b.ReportMetric(float64(page.Size())/1e6, "html-MB")
		if peak > mostMB {
			b.Errorf("the peak is %.0f MB, over %d", peak, mostMB)
		}
	}
}

// writeOrders writes a sheet of so many rows, its header among them.
func writeOrders(b *testing.B, path string, rows, perGrade int) {
	b.Helper()
	must := func(err error) {
		if err != nil {
			b.Fatal(err)
		}
	}
	book := excelize.NewFile()
	random := rand.New(rand.NewPCG(1, 1))
	defer book.Close()
	sheet, err := book.NewStreamWriter(book.GetSheetName(0))
	must(err)
	must(sheet.SetRow("A1", []any{"Order No.", "Grade", "Width (mm)", "Reels"}))
	for i := range rows - 1 {
		row := []any{fmt.Sprint("SO-", i), fmt.Sprint("G", i/perGrade), 300 + random.IntN(2100), 1 + random.IntN(29)}
		must(sheet.SetRow(fmt.Sprint("A", i+2), row))
	}
	must(sheet.Flush())
	must(book.SaveAs(path))
}
