package replan

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io"

	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"

	"github.com/deckle/deckle/trim"
)

// Read decodes what Lock needs of the plans that --json has printed, one after
// another. It takes UTF-16 too, which is how Windows PowerShell saves a program's output.
func Read(data []byte) ([]*trim.Plan, error) {
	const advice = "save one with 'deckle solve --json'"
	decoder := json.NewDecoder(transform.NewReader(bytes.NewReader(data), unicode.BOMOverride(unicode.UTF8.NewDecoder())))
	var plans []*trim.Plan
	for {
		var plan struct { // the rest may have been through any tool
			BatchID  string         `json:"batch_id"`
			Status   trim.Status    `json:"status"`
			Rolls    int            `json:"rolls"`
			Patterns []trim.Pattern `json:"patterns"`
		}
		switch err := decoder.Decode(&plan); {
		case errors.Is(err, io.EOF) && len(plans) > 0:
			return plans, nil
		case errors.Is(err, io.EOF):
			return nil, errors.New("it is empty, and no plan; " + advice)
		case err != nil:
			return nil, fmt.Errorf("it is not a plan in JSON (%w); %s", err, advice)
		case plan.Status == "":
			return nil, errors.New("it has no status, so it is not a plan; " + advice)
		}
		for i, pattern := range plan.Patterns {
			if pattern.Rolls < 1 || pattern.Rolls > trim.MaxPieces {
				return nil, fmt.Errorf("pattern %d of %q cuts %d raw rolls, which no plan does", i+1, plan.BatchID, pattern.Rolls)
			}
		}
		plans = append(plans, &trim.Plan{BatchID: plan.BatchID, Status: plan.Status, Rolls: plan.Rolls, Patterns: plan.Patterns})
	}
}
