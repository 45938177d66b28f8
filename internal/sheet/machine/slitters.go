package machine

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/deckle/deckle/internal/sheet/reading"
	"github.com/deckle/deckle/internal/sheet/words"
	"github.com/deckle/deckle/trim"
)

var (
	// ruleFields are those that a batch and each of its machines may have.
	ruleFields = []words.Field{
		words.ChangeCost, words.MaxWidths, words.NarrowBelow, words.MaxNarrow, words.MinPieces, words.MinRun, words.RunMultiple,
		words.MaxSettings, words.CurrentSetting, words.Start, words.MinutesPerRoll, words.MinutesPerChange,
	}
	machineFields = append([]words.Field{words.Stock, words.RollCost, words.MaxRolls}, ruleFields...)
)

// foldLoneMachine makes the settings of the only machine the batch's own.
func (d *Draft) foldLoneMachine() {
	for _, stock := range slices.Concat(d.stock, d.added) {
		name := stock.record[words.Machine]
		for _, name.text = range splitNames(name.text) {
			if d.base == nil || len(d.base.Machines) == 0 {
				d.machine(name)
			}
		}
	}
	if len(d.machines) == 0 && d.settings.has(words.RollCost) && (d.base == nil || len(d.base.Machines) == 0) {
		d.machine(value{text: "1"})[words.RollCost] = d.settings[words.RollCost]
	}
	if len(d.machines) != 1 || d.base != nil && len(d.base.Machines) > 0 {
		return
	}
	lone := d.machines[0]
	d.settings = merged(d.settings, lone.only(slices.Concat(stockFields, ruleFields)))
	d.machines[0].record = lone.only([]words.Field{words.Machine, words.RollCost, words.MaxRolls})
	if len(d.machines[0].record) == 1 {
		d.machines = nil
	}
}

func (s *Setup) buildMachines(d *Draft, settings record) {
	b := &s.Batch
	common := trim.Machine{
		ChangeCost: &b.ChangeCost, MaxWidthsPerPattern: b.MaxWidthsPerPattern, Narrow: b.Narrow, MinPieces: b.MinPieces, MinRun: b.MinRun,
		RunMultiple: b.RunMultiple, MaxSettings: b.MaxSettings, CurrentSetting: b.CurrentSetting, Schedule: b.Schedule,
	}
	inherited := common
	s.setRules(&common, common, settings)
	for i := range b.Machines {
		m := &b.Machines[i]
		m.ID = cmp.Or(m.ID, strconv.Itoa(i+1))
		s.setRules(m, common, d.chosenFor(*m))
	}
	for _, e := range d.machines {
		m := trim.Machine{ID: e.record[words.Machine].text}
		values := merged(settings.only([]words.Field{words.RollCost}), e.record)
		s.setRules(&m, common, values)
		s.setRules(&m, common, d.chosenFor(m))
		s.setLimits(&m, values)
		if m.Schedule != nil && inherited.Schedule == nil {
			s.needsBoth(merged(settings, values), words.Start, words.MinutesPerRoll)
		}
		if common.Narrow == nil {
			s.needsBoth(values, words.NarrowBelow, words.MaxNarrow)
		}
		for f, v := range values {
			s.sources[fmt.Sprintf("machines[%d].%s", len(b.Machines), f)] = v.Source
		}
		b.Machines = append(b.Machines, m)
	}
	s.assignStock()
	if inherited.Narrow == nil {
		s.needsBoth(settings, words.NarrowBelow, words.MaxNarrow)
	}
	if inherited.Schedule == nil && (!settings.has(words.Start) || !settings.has(words.MinutesPerRoll)) {
		common.Schedule = nil
		if s.Schedule() == nil {
			s.needsBoth(settings, words.Start, words.MinutesPerRoll)
		}
	}
	b.ChangeCost = *common.ChangeCost
	b.MaxWidthsPerPattern = common.MaxWidthsPerPattern
	b.Narrow = common.Narrow
	b.MinPieces = common.MinPieces
	b.MinRun = common.MinRun
	b.RunMultiple = common.RunMultiple
	b.MaxSettings = common.MaxSettings
	b.CurrentSetting = common.CurrentSetting
	b.Schedule = common.Schedule
}

// Schedule returns that of the first machine that has one, or nil.
func (s *Setup) Schedule() *trim.Schedule {
	for _, m := range s.Batch.Slitters() {
		if m.Schedule != nil {
			return m.Schedule
		}
	}
	return nil
}

// chosenFor returns the choices that outrank a machine's own values. One without
// a schedule of its own follows the batch's.
func (d *Draft) chosenFor(m trim.Machine) record {
	return d.chosen.only(slices.DeleteFunc(slices.Clone(ruleFields), func(f words.Field) bool {
		return m.Schedule == nil && strings.HasPrefix(string(f), "schedule.")
	}))
}

// setRules takes the rules among the values. Half a rule is completed from common.
func (s *Setup) setRules(m *trim.Machine, common trim.Machine, values record) {
	narrow := func() *trim.Narrow { m.Narrow = copyOf(cmp.Or(m.Narrow, common.Narrow)); return m.Narrow }
	schedule := func() *trim.Schedule { m.Schedule = copyOf(cmp.Or(m.Schedule, common.Schedule)); return m.Schedule }
	for _, f := range values.fields() {
		switch v := values[f]; f {
		case words.ChangeCost:
			m.ChangeCost = new(s.money(v))
		case words.MaxWidths:
			m.MaxWidthsPerPattern = s.limit(v)
		case words.NarrowBelow:
			narrow().Below = s.width(v)
		case words.MaxNarrow:
			narrow().MaxPerPattern = s.count(v)
		case words.MinPieces:
			m.MinPieces = s.count(v)
		case words.MinRun:
			m.MinRun = s.count(v)
		case words.RunMultiple:
			m.RunMultiple = s.limit(v)
		case words.MaxSettings:
			m.MaxSettings = s.limit(v)
		case words.CurrentSetting:
			m.CurrentSetting = s.setting(v)
		case words.Start:
			schedule().Start = s.moment(v)
		case words.MinutesPerRoll:
			schedule().MinutesPerRoll = v.number.Round(trim.Places)
		case words.MinutesPerChange:
			schedule().MinutesPerChange = v.number.Round(trim.Places)
		}
	}
}

// setLimits takes what only a single machine has. Its width limits the stock that it takes.
func (s *Setup) setLimits(m *trim.Machine, values record) {
	takes := slices.Clone(s.Stock)
	keep := func(v value, test func(Stock) bool) {
		takes = slices.DeleteFunc(takes, func(stock Stock) bool { return !test(stock) })
		if len(takes) == 0 {
			s.log.Fail(v.Source, "leaves machine %s no stock", reading.Quote(m.ID))
		}
	}
	for _, f := range values.fields() {
		switch v := values[f]; f {
		case words.RollCost:
			m.RollCost = s.money(v)
		case words.MaxRolls:
			m.MaxRolls = new(s.count(v))
		case words.MaxPieces:
			m.MaxPieces = s.limit(v)
		case words.Width, words.MaxUsed:
			keep(v, func(stock Stock) bool { return stock.Width <= s.width(v) })
		case words.Stock:
			ids, ok := s.StockNamed(v.text)
			if !ok {
				s.log.Fail(v.Source, "names no stock by its id or its width")
			}
			keep(v, func(stock Stock) bool { return ids.Allows(stock.ID) })
		case words.Knives:
		default:
			if slices.Contains(stockFields, f) {
				s.log.Warn("%s is ignored, as it belongs to the stock and not to one of several machines", v.Place)
			}
		}
	}
	if knives, given := values[words.Knives]; given {
		m.MaxPieces = s.piecesOf(knives, slices.ContainsFunc(takes, func(stock Stock) bool { return stock.EdgeTrim > 0 }), m.MaxPieces)
	}
	if len(takes) < len(s.Stock) {
		m.Stock = IDs(takes)
	}
}

// assignStock keeps each stock that names its machines from the others.
func (s *Setup) assignStock() {
	if len(s.Batch.Machines) < 2 {
		return
	}
	owners := make([]trim.IDs, len(s.Stock))
	for i, stock := range s.Stock {
		if v, named := stock.values[words.Machine]; named {
			owners[i], named = s.MachinesNamed(v.text)
			if !named {
				s.log.Fail(v.Source, "names no machine")
			}
		}
	}
	for i := range s.Batch.Machines {
		m := &s.Batch.Machines[i]
		var takes []Stock
		for j, stock := range s.Stock {
			if owners[j].Allows(m.ID) && m.Stock.Allows(stock.ID) {
				takes = append(takes, stock)
			}
		}
		switch {
		case !slices.ContainsFunc(owners, func(ids trim.IDs) bool { return !ids.Allows(m.ID) }):
		case len(takes) == 0:
			m.MaxRolls = new(0)
		default:
			m.Stock = IDs(takes)
		}
	}
}

// IDs returns the restriction to this stock.
func IDs(stock []Stock) trim.IDs {
	ids := make([]string, len(stock))
	for i := range stock {
		ids[i] = stock[i].ID
	}
	return trim.Only(ids...)
}
