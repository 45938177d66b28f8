package floor

import (
	"cmp"
	"context"
	"errors"
	"net/http"
	"slices"
	"strings"

	"github.com/deckle/deckle/internal/cuts"
	"github.com/deckle/deckle/internal/report"
	"github.com/deckle/deckle/internal/web"
	"github.com/deckle/deckle/store"
)

// latestBatches covers some days of a mill's work. Each is read whole, and a search finds older ones.
const latestBatches = 60

// finishedShown is how many of a machine's finished batches stay in reach, to correct a slip or print a label.
const finishedShown = 3

// job is what one machine cuts of one batch.
type job struct {
	BatchID, Date string
	Machine, Name string // its id in the batch, and what people call it
	Rolls, Cut    int
}

// Screen is the address of the job's screen.
func (j job) Screen() string { return place{BatchID: j.BatchID, Machine: j.Machine}.address() }

// Left is the raw rolls that are still to cut.
func (j job) Left() int { return j.Rolls - j.Cut }

// jobsOf leaves out the machines that a plan gives no work.
func jobsOf(id string, p *cuts.Progress) (jobs []job) {
	for _, m := range p.Batch.Slitters() {
		if j := jobOf(id, p, m.ID); j.Rolls > 0 {
			jobs = append(jobs, j)
		}
	}
	return jobs
}

func jobOf(id string, p *cuts.Progress, machine string) job {
	j := job{BatchID: id, Machine: machine, Name: report.MachineName(p.Batch, machine)}
	for i, pattern := range p.Plan.Patterns {
		if pattern.Machine == machine {
			j.Rolls += pattern.Rolls
			j.Cut += p.Cut[i]
		}
	}
	return j
}

type jobList struct {
	Search, Name string   // what was asked for
	Names        []string // of all the machines that were found
	Machines     []machineJobs
	Latest       int // how many batches were looked at, if there may be more
}

type machineJobs struct {
	Name           string
	Open, Finished []job
}

func (f floor) showJobs(w http.ResponseWriter, r *http.Request) error {
	list := jobList{Search: strings.ToValidUTF8(r.FormValue("search"), ""), Name: r.FormValue("name")}
	id := r.FormValue("id")
	entries := []store.Entry{{BatchID: id}}
	if id == "" {
		var err error
		entries, err = f.store.List(r.Context(), store.Filter{Search: list.Search, Limit: latestBatches})
		if err != nil {
			return err
		}
	}
	jobs, err := f.jobs(r.Context(), entries, id != "")
	if err != nil {
		return err
	}
	if id != "" && len(jobs) == 1 {
		http.Redirect(w, r, jobs[0].Screen(), http.StatusSeeOther)
		return nil
	}
	if len(entries) == latestBatches {
		list.Latest = latestBatches
	}
	list.fill(jobs)
	return pages.Show(w, r, web.Page{
		Title: "Floor", Section: section, Template: "jobs.html", Data: list,
		Assets: []string{"/static/floor.css", "/static/refresh.js"},
	})
}

// jobs may leave out the unfinished work of a batch that another has taken over, as both plans hold those rolls.
func (f floor) jobs(ctx context.Context, entries []store.Entry, withTakenOver bool) (jobs []job, err error) {
	for _, entry := range entries {
		progress, err := f.store.Progress(ctx, entry.BatchID, 0)
		if errors.Is(err, store.ErrNotFound) {
			continue
		}
		if err != nil {
			return nil, err
		}
		handover, err := f.store.Handover(ctx, entry.BatchID)
		if err != nil {
			return nil, err
		}
		for _, j := range jobsOf(entry.BatchID, progress) {
			j.Date = entry.Date
			if handover.Successor == "" || j.Left() == 0 || withTakenOver {
				jobs = append(jobs, j)
			}
		}
	}
	return jobs, nil
}

// fill groups jobs by machine. Those that have been begun come first, and otherwise they keep their order.
func (l *jobList) fill(jobs []job) {
	slices.SortStableFunc(jobs, func(a, b job) int {
		return cmp.Or(cmp.Compare(a.Name, b.Name), min(b.Cut, 1)-min(a.Cut, 1))
	})
	for _, j := range jobs {
		if j.Name != "" && !slices.Contains(l.Names, j.Name) {
			l.Names = append(l.Names, j.Name)
		}
		if l.Name != "" && l.Name != j.Name {
			continue
		}
		if len(l.Machines) == 0 || l.Machines[len(l.Machines)-1].Name != j.Name {
			l.Machines = append(l.Machines, machineJobs{Name: j.Name})
		}
		machine := &l.Machines[len(l.Machines)-1]
		if j.Left() > 0 {
			machine.Open = append(machine.Open, j)
		} else if len(machine.Finished) < finishedShown {
			machine.Finished = append(machine.Finished, j)
		}
	}
}
