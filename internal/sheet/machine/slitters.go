package machine

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"

	"github.com/deckle/deckle/internal/field"
	"github.com/deckle/deckle/internal/message"
	"github.com/deckle/deckle/internal/sheet/reading"
	"github.com/deckle/deckle/internal/sheet/typed"
	"github.com/deckle/deckle/internal/sheet/words"
	"github.com/deckle/deckle/trim"
)

var (
	// ruleFields are those that a batch and each of its machines may have.
	ruleFields = words.OfEach(field.Rules.Leaves())
	// ownFields are those that only a single machine has, and that are stored as they are read.
	ownFields = field.Machine.Without(field.Rules...).Without(field.MachineID, field.MachineStock, field.MachinePieces).Leaves()

	machineFields = slices.Concat([]words.Field{words.Stock}, words.OfEach(ownFields), ruleFields)
)

// foldLoneMachine makes the settings of the only machine the batch's own.
func (d *Draft) foldLoneMachine() {
	if d.base != nil && len(d.base.Machines) > 0 {
		return
	}
	for _, stock := range slices.Concat(d.stock, d.added) {
		name := stock.record[words.Machine]
		for _, name.Text = range typed.Names(name.Text) {
			d.machine(name)
		}
	}
	if len(d.machines) == 0 && d.settings.has(words.RollCost) {
		d.machine(value{Text: "1"})[words.RollCost] = d.settings[words.RollCost]
	}
	if len(d.machines) != 1 || d.machines[0].isTyped {
		return
	}
	lone := d.machines[0]
	d.settings = merged(d.settings, lone.only(slices.Concat(stockFields, ruleFields)))
	d.machines[0].record = lone.only(append(words.OfEach(ownFields), words.Machine))
	if len(d.machines[0].record) == 1 {
		d.machines = nil
	}
}

func (s *Setup) buildMachines(d *Draft, settings record) {
	b := &s.Batch
	var common trim.Machine // the batch's rules, while they are being set
	for _, rule := range field.Rules {
		rule.Copy(&common, b)
	}
	s.setRules(&common, common, settings)
	for i := range b.Machines {
		m := &b.Machines[i]
		m.ID = cmp.Or(m.ID, strconv.Itoa(i+1))
		s.setRules(m, common, d.chosenFor(*m))
	}
	for _, e := range d.machines {
		m := trim.Machine{ID: e.record[words.Machine].Text}
		values := merged(settings.only([]words.Field{words.RollCost}), e.record)
		s.setRules(&m, common, values)
		if !e.isTyped {
			s.setRules(&m, common, d.chosenFor(m))
		}
		s.setLimits(&m, values, d.mayIdle)
		if m.Schedule != nil && b.Schedule == nil {
			s.needsAllParts(merged(settings, values), field.Schedule)
		}
		s.needsWholeRules(values, &common)
		for f, v := range values {
			s.sources[fmt.Sprintf("machines[%d].%s", len(b.Machines), f)] = v.Source
		}
		b.Machines = append(b.Machines, m)
	}
	s.assignStock()
	s.needsWholeRules(settings, b)
	hasClock := settings.has(words.Start) && settings.has(words.Of(field.MinutesPerRoll))
	if b.Schedule == nil && !hasClock {
		common.Schedule = nil
		if s.Schedule() == nil {
			s.needsAllParts(settings, field.Schedule)
		}
	}
	for _, rule := range field.Rules {
		rule.Copy(b, &common)
	}
}

// needsWholeRules refuses half a rule, unless the batch or machine that it builds on has
// that rule. The schedule is left out, as a machine's may have its start from the batch.
func (s *Setup) needsWholeRules(values record, builtOn any) {
	for _, rule := range field.Rules.Without(field.Schedule) {
		if !rule.Given(builtOn) {
			s.needsAllParts(values, rule)
		}
	}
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
	rules := field.Rules
	if m.Schedule == nil {
		rules = rules.Without(field.Schedule)
	}
	return d.chosen.only(words.OfEach(rules.Leaves()))
}

// setRules takes the rules among the values. Half a rule is completed from common.
func (s *Setup) setRules(m *trim.Machine, common trim.Machine, values record) {
	for _, f := range values.only(ruleFields).fields() {
		rule := words.OfMachine.Declared(f)
		if whole := rule.Object(); whole != nil && !whole.Given(m) {
			whole.Copy(m, &common)
		}
		s.convert.Set(rule, m, values[f])
	}
}

// setLimits takes what only a single machine has. Its width limits the stock that it takes.
func (s *Setup) setLimits(m *trim.Machine, values record, mayIdle bool) {
	takes := slices.Clone(s.Stock)
	keep := func(v value, test func(Stock) bool) {
		takes = slices.DeleteFunc(takes, func(stock Stock) bool { return !test(stock) })
		if len(takes) == 0 && !mayIdle {
			s.log.About(reading.OfStock).Fail(v.Source, "leaves machine %s no stock", message.Quote(m.ID))
		}
	}
	for _, f := range values.fields() {
		switch v := values[f]; f {
		case words.MaxPieces:
			m.MaxPieces = s.convert.Limit(v)
		case words.Width, words.MaxUsed:
			keep(v, func(stock Stock) bool { return stock.Width <= s.convert.Width(v) })
		case words.Stock:
			ids, ok := s.StockNamed(v.Text)
			if !ok {
				s.log.About(reading.OfStock).Fail(v.Source, "names no stock by its id or its width")
			}
			keep(v, func(stock Stock) bool { return ids.Allows(stock.ID) })
		case words.Knives:
		default:
			if own := ownFields.Find(string(f)); own != nil {
				s.convert.Set(own, m, v)
			} else if slices.Contains(stockFields, f) {
				s.log.Warn("%s is ignored, as it belongs to the stock and not to one of several machines", v.Place)
			}
		}
	}
	if knives, given := values[words.Knives]; given {
		edgeTrim := slices.ContainsFunc(takes, func(stock Stock) bool { return stock.EdgeTrim > 0 })
		m.MaxPieces = s.piecesOf(knives, edgeTrim, m.MaxPieces)
	}
	if len(takes) == 0 && mayIdle {
		m.MaxRolls = new(0)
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
			owners[i], named = s.MachinesNamed(v.Text)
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
