package floor

import (
	"net/http"
	"strconv"

	"github.com/deckle/deckle/internal/web"
)

// place is what a screen shows. It lies in the screen's address, so it outlasts a reload and any server can take over.
type place struct {
	BatchID, Machine string

	Revision int  // that the operator knows of, or 0
	Pattern  int  // the position of the set that the screen showed as the next, or 0
	Chosen   bool // the operator picked that set out of turn
}

func readPlace(r *http.Request) (place, error) {
	form := numbers{request: r}
	at := place{
		BatchID:  r.FormValue("id"),
		Machine:  r.FormValue("machine"),
		Revision: form.get("revision"),
		Pattern:  form.get("pattern"),
		Chosen:   r.FormValue("chosen") != "",
	}
	return at, form.err
}

func (p place) address() string { return p.under("/floor/machine") }

// under returns a path with the place, and any further pairs, as its query.
func (p place) under(path string, more ...string) string {
	pairs := []string{"id", p.BatchID}
	if p.Machine != "" {
		pairs = append(pairs, "machine", p.Machine)
	}
	if p.Revision > 0 {
		pairs = append(pairs, "revision", strconv.Itoa(p.Revision))
	}
	if p.Pattern > 0 {
		pairs = append(pairs, "pattern", strconv.Itoa(p.Pattern))
	}
	if p.Chosen {
		pairs = append(pairs, "chosen", "yes")
	}
	return web.Address(path, append(pairs, more...)...)
}

// machine is the place with no plan or set in mind.
func (p place) machine() place { return place{BatchID: p.BatchID, Machine: p.Machine} }
