package web_test

import (
	"fmt"
	"io"
	"mime/multipart"
	"net/http"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/chromedp/chromedp"
	"github.com/xuri/excelize/v2"

	"github.com/deckle/deckle/internal/manual"
	"github.com/deckle/deckle/internal/report"
	"github.com/deckle/deckle/internal/web"
	"github.com/deckle/deckle/internal/web/webtest"
	"github.com/deckle/deckle/trim"
)

func TestTheListInChromium(t *testing.T) {
	rig := webtest.Start(t)
	b := rig.Browser(webtest.Token)
	b.Open("/batches")
	b.See("No batches yet", "No worker seems to be running")
	b.Look("batches-empty")

	for i := range 50 {
		plant(t, rig, small(fmt.Sprintf("pm2-%03d", i), `"currency": "EUR", "labels": {"machine": "PM2", "grade": "Kraft 80"},`), "", "")
	}
	plant(t, rig, small("short-of-stock", ""), trim.Infeasible, "The orders need 14 raw rolls, and 12 are in store.")
	plant(t, rig, small("crashed", ""), trim.Failed, "The solver ran out of memory 3 times.")
	plant(t, rig, small(hostile, `"labels": {"<b>": "</p>"},`), trim.Failed, hostile)
	plant(t, rig, small(strings.Repeat("long", 500), ""), trim.Unknown, "No plan was found in 10 s.")
	expect(t, rig.Send("POST", "/api/batches?urgent=true", small("rush", "")), 202)
	b.See("Waiting, urgent", hostile, "<b>=</p>", "Retry all 2") // with no reload
	b.Look("batches")
	if title := webtest.Eval[string](b, "document.title + document.images.length"); title != "Batches · Deckle0" {
		t.Errorf("a name was taken for markup: %s", title)
	}
	b.Press("Older")
	b.See("pm2-000", "Newest")

	b.Fill("Search", "ONERROR")
	b.Press("Search")
	b.Until("document.querySelectorAll('tbody tr').length === 1")
	b.Press("Withdraw " + hostile)
	b.See("Withdraw this batch?", hostile)
	b.Look("withdraw")
	b.Press("Withdraw it")
	b.See("The batch is withdrawn")
	b.Until("document.querySelector('tbody').innerText.includes('Withdrawn') && document.querySelectorAll('tbody tr').length === 1")

	b.Fill("Status", "failed")
	b.Press("Search")
	b.See("No batch matches")
	b.Look("batches-no-match")
	b.Fill("From", "June")
	b.Press("Search")
	b.See(`From "June" is not a day`)
	b.Look("batches-bad-filter")

	reader := rig.Browser(webtest.ReadToken)
	reader.Open("/batches?q=crashed")
	reader.See("read-only", "ran out of memory")
	reader.Until("!/Retry|Withdraw\\b/.test(document.getElementById('list').innerText)")
	reader.Look("batches-read-only")

	b.Open("/batches?q=crashed")
	b.Press("Retry crashed")
	b.See("The batch is queued again")
	rig.StartWorker()
	b.Until("document.querySelector('tbody').innerText.includes('Best plan')")
	b.Look("batches-retried")

	rig.NATS.Stop()
	b.See("The queue (NATS) cannot be read", "crashed")
	b.Look("batches-no-queue")
	rig.Dispatch.Store.Close()
	b.See("may be out of date")
	b.Open("/batches")
	b.See("The database (Postgres) does not answer")
	b.Look("no-database")
}

func TestTheReportAndAnImportInChromium(t *testing.T) {
	rig := webtest.Start(t, func(s *web.Server) {
		s.Handle("GET /alone", func(w http.ResponseWriter, _ *http.Request) error {
			return report.StudyHTML(w, &manual.Study{Step: manual.Month})
		})
	})
	b := rig.Browser(webtest.Token)
	b.Open("/alone") // the content policy lets a self-contained page keep its style
	b.Until("getComputedStyle(document.body).margin === '0px'")
	b.Open("/report")
	b.See("Nothing to compare")
	b.Look("report-empty")

	figures := "Auftrag Nr.;Bemerkung;Wert X\n"
	for i := range 12 {
		plant(t, rig, small(fmt.Sprint("b", i), fmt.Sprintf(`"date": "2026-%02d-10", "labels": {"machine": "PM%d"},`, 1+i/2, 1+i%2)), "", "")
		figures += fmt.Sprintf("b%d;<b>Müller</b>;%d,5\n", i, 11+i%3)
	}
	choose := func(text string) {
		path := filepath.Join(t.TempDir(), "by hand.csv")
		webtest.Must(t, os.WriteFile(path, []byte(text), 0o600))
		b.Do(chromedp.SetUploadFiles("input[type=file]", []string{path}))
	}
	b.Press("Import manual figures")
	b.See("Or the patterns")
	b.Look("import")
	choose("batch,trim_percent\nb1,140\n")
	b.See("Nothing is imported", "140")
	b.Look("import-refused")
	choose(strings.Repeat("x", web.MaxUpload))
	b.See("20 MiB")
	choose(figures)
	b.See("Name it with the menu above its column", "<b>Müller</b>")
	b.Until("!document.body.innerText.includes('--')")
	b.Look("import-unknown-columns")
	b.Fill("Meaning of column A", "batch=A")
	b.Press("Apply corrections")
	b.See("Your corrections")
	b.Fill("Meaning of column C", "trim_percent=C")
	b.Press("Apply corrections")
	b.See("Import the figures for 12 batches")
	b.Look("import-read")
	expect(t, rig.Send("GET", "/report", ""), 200, "No plan has a manual figure")
	b.Press("Import the figures for 12 batches")
	b.See("12 new")
	b.Look("import-done")
	b.Press("See the report")
	b.See("on 12 batches", "Trim over time")
	b.Look("report")

	b.Fill("From", "2026-03")
	b.Fill("Label", "machine=PM2")
	b.Fill("Group by", "label:machine")
	b.Press("Show")
	b.See("on 4 batches", "By machine")
	b.Look("report-filtered")
	download := func(name string) io.Reader {
		address := webtest.Eval[string](b, `document.querySelector('a[href^="/`+name+`"]').getAttribute("href")`)
		return strings.NewReader(expect(t, rig.Send("GET", address, ""), 200).Body)
	}
	if table, _ := io.ReadAll(download("report.csv")); !strings.Contains(string(table), "PM2") || strings.Contains(string(table), "PM1") {
		t.Errorf("the download ignores the filters:\n%s", table)
	}
	workbook, err := excelize.OpenReader(download("report.xlsx"))
	webtest.Must(t, err)
	webtest.Must(t, workbook.Close())

	b.Fill("To", "2025")
	b.Press("Show")
	b.See("From 2026-03 is after To 2025")
	b.Look("report-bad-filter")
}

func TestAnImportReadsWhatTheFormSays(t *testing.T) {
	rig := webtest.Start(t)
	send := func(content string, fields ...string) webtest.Reply {
		var body strings.Builder
		form := multipart.NewWriter(&body)
		file, err := form.CreateFormFile("file", "by hand.csv")
		webtest.Must(t, err)
		fmt.Fprint(file, content)
		for i := 0; i < len(fields); i += 2 {
			webtest.Must(t, form.WriteField(fields[i], fields[i+1]))
		}
		webtest.Must(t, form.Close())
		return rig.Send("POST", "/report/import", body.String(), "Content-Type", form.FormDataContentType())
	}
	expect(t, send(""), 400, "empty")
	expect(t, send("PK\x03\x04broken", "import", ""), 400, "Nothing is imported")
	expect(t, send("batch,trim\nb,4\n", "encoding", "Klingon"), 400, "“Encoding” Klingon is not known")
	expect(t, send("batch;trim\n\xb3\xf3d\x9f;4\n", "encoding", "windows-1250"), 200, "łódź", "1 batch")
	expect(t, send("x,y\nb,4\n", "column", "batch=B", "column", "trim_percent=B", "column", "batch=A", "import", ""), 200, "1 new")
	expect(t, rig.Send("POST", "/report/import", "no form"), 400)
}

func TestTheAuditFindsFaults(t *testing.T) {
	b := webtest.Start(t).Browser("")
	b.Open("/signin")
	webtest.Eval[bool](b, `document.querySelector("main").insertAdjacentHTML("beforeend",
		'<input><font color="#999">pale</font><svg width="3000"></svg>') ?? true`)
	faults := strings.Join(b.Faults(), "\n")
	for _, want := range []string{"label: <input>", "contrast of 2.84", "scrolls sideways"} {
		if !strings.Contains(faults, want) {
			t.Errorf("want %q among:\n%s", want, faults)
		}
	}
}
