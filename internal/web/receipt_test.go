package web_test

import (
	"fmt"
	"mime/multipart"
	"net/http"
	"strings"
	"testing"

	"github.com/deckle/deckle/internal/field"
	"github.com/deckle/deckle/internal/web/webtest"
)

func TestAReceiptWordsFlaggedPlansForAPlanner(t *testing.T) {
	const batches = 21 // one more than a receipt lists
	rig := webtest.Start(t)
	var body strings.Builder
	form := multipart.NewWriter(&body)
	file, err := form.CreateFormFile("file", "by hand.csv")
	webtest.Must(t, err)
	fmt.Fprintln(file, "batch,rolls,widths,remnant")
	for i := range batches {
		plant(t, rig, small(fmt.Sprint("b", i), ""), "", "")
		fmt.Fprintf(file, "b%d,3,30 30,40\n", i)
	}
	webtest.Must(t, form.WriteField("import", ""))
	webtest.Must(t, form.Close())

	reply := rig.Send("POST", "/report/import", body.String(), "Content-Type", form.FormDataContentType())
	expect(t, reply, http.StatusOK, "21 manual plans", "For the rest")
	const listed = batches - 1
	if strings.Count(reply.Body, "the batch has no "+field.Remnant.Plain()) != listed {
		t.Errorf("the page is:\n%s", reply.Body)
	}
}
