package report

import (
	"io"
	"iter"
	"slices"
	"strings"

	"github.com/deckle/deckle/trim"
)

// FloorSheet writes a self-contained page for those who cut: each machine's work, and no money.
// If a machine is named, the others are left out.
func FloorSheet(w io.Writer, results []Result, machine string) error {
	document := struct {
		Title string
		Pages iter.Seq[[]machinePage]
	}{
		Title: titleOf("Floor sheet", "Floor sheets", results),
		Pages: mapped(results, func(r Result) []machinePage { return r.floorPages(machine) }),
	}
	return writePage(w, "floor_sheet.html", document)
}

func (r Result) floorPages(machine string) (pages []machinePage) {
	if r.hasPlan() {
		for _, list := range r.cuttingLists() {
			if len(list.runs) > 0 && (machine == "" || machine == list.machine.ID) {
				pages = append(pages, r.machinePage(list))
			}
		}
	}
	if len(pages) > 0 {
		return pages
	}
	page := machinePage{masthead: masthead{Kind: "Floor sheet", Name: r.name(), Particulars: r.particulars()}}
	if r.hasPlan() {
		page.Warnings = []string{"There is nothing to cut."}
	} else {
		page.Warnings = []string{"This batch has no plan, so there is nothing to cut."} // the reason may speak of money
	}
	return []machinePage{page}
}

// machinePage is what the operator of one machine gets on paper.
type machinePage struct {
	masthead
	Warnings []string
	Work     *workList
	Orders   *grid
}

func (r Result) machinePage(list cuttingList) machinePage {
	top := masthead{Kind: "Floor sheet", Name: r.name(), Particulars: r.particulars()}
	if name := MachineName(r.Batch, list.machine.ID); name != "" {
		top.Kind = "Floor sheet · machine"
		top.Name = name
		said := machineFact(MachineName(r.Batch, ""))
		top.Particulars = slices.DeleteFunc(top.Particulars, func(fact string) bool { return fact == said })
		top.Particulars = slices.Insert(top.Particulars, 0, "batch "+shorten(r.name(), longestCell))
	}
	if r.Chosen > 0 {
		top.Particulars = append(top.Particulars, r.proof())
	}
	top.Particulars = withoutEmpty(append(top.Particulars, list.currentSetting()))
	work := r.workList(list, top.Name)
	work.ForFloor = true
	return machinePage{
		masthead: top,
		Warnings: r.cautions(),
		Work:     work,
		Orders:   list.orders(r.Batch),
	}
}

// workList is one machine's runs on paper: those to cut, and then those that have been.
type workList struct {
	Left     *drawnList // nil if all is cut
	Rolls    string     // that are left
	Done     *grid
	ForFloor bool // with knife positions that can be read from a distance
}

func (r Result) workList(list cuttingList, name string) *workList {
	done, left := list.split()
	work := &workList{Done: doneGrid(done)}
	if len(left.runs) > 0 {
		work.Left = r.drawList(left, name)
		work.Rolls = counted(left.rolls(), "raw roll")
	}
	return work
}

// Work is one machine's part of a plan, for the operator's screen. Its runs are for the templates of Templates.
type Work struct {
	Unit       string
	Left, Done []WorkRun
	Warnings   []string
}

// WorkRun is the rolls of one pattern that are left, or those that have been cut.
type WorkRun struct {
	drawnRun
	Position int    // of the pattern in the whole plan, from 1
	Noun     string // for one of its raw rolls
	Summary  string // of its pieces
}

// NewWork takes a plan, and puts first the pattern at the position next, if that has rolls left.
func NewWork(r Result, machine string, next int) Work {
	work := Work{Unit: r.Batch.Unit, Warnings: withoutEmpty([]string{r.lackingNote(), r.predecessorNote()})}
	list := cuttingList{plan: r.Plan, zone: zoneOf(r.Batch)}
	list.runs = slices.DeleteFunc(r.runsFrom(next), func(run run) bool { return run.Machine != machine })
	for _, m := range r.Batch.Slitters() {
		if m.ID == machine {
			list.machine = m
		}
	}
	for i, drawn := range slices.Collect(r.drawList(list, machine).Runs) {
		run := list.runs[i]
		entry := WorkRun{drawnRun: drawn, Position: run.Position, Noun: run.rawRollNoun(), Summary: run.pieceSummary()}
		if run.Done {
			work.Done = append(work.Done, entry)
		} else {
			work.Left = append(work.Left, entry)
		}
	}
	return work
}

// MachineName is what people call a machine of a batch: the batch's label "machine", and the machine's id.
// It has both, as two halls may each have a "Slitter 1". It may be empty.
func MachineName(b *trim.Batch, machine string) string {
	names := slices.Compact([]string{plain(b.Labels[machineLabel]), plain(machine)})
	return strings.Join(withoutEmpty(names), ", ")
}
