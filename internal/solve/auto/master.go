package auto

import (
	"math"

	"github.com/deckle/deckle/internal/solve/auto/lp"
)

const noRow = -1

// master states a node's relaxation over the columns known so far:
//
//	minimise   Σ (setup + run·roll cost)·column − Σ value·surplus + Σ roll cost·drawn
//
//	item       Σ run·count·column − surplus = need
//	finishing  Σ (1 if the column meets the need, else ½)·column ≥ 1
//	stock      lo ≤ Σ run·column + drawn ≤ hi
//	rolls      lo ≤ Σ run·column ≤ hi
//	settings   lo ≤ Σ column ≤ hi
//	pending    Σ drawn = the class's rolls
//	rule       Σ column, where the rule applies, ≤ most
//
// Each row that must be filled has an artificial variable at a high cost, which
// keeps the LP feasible.
type master struct {
	lp lp.Solver
	n  *node

	itemRow, finishRow, stockRow, ruleRow []int32
	rollsRow, settingsRow                 int32
	rowScale                              []float64 // rows are divided by it
	costScale                             float64

	// The LP's variables are artificials, surpluses, drawn rolls and columns, in that order.
	artificials, firstColumn int
	columns                  []column

	needy  []int32 // rows with a lower bound above 0
	rows   []int32
	values []float64
}

// state writes the LP without its columns. The penalty multiplies the cost of
// the artificial variables.
func (m *master) state(solver lp.Solver, n *node, penalty float64) {
	m.lp, m.n = solver, n
	m.lp.Reset()
	m.columns, m.rowScale, m.needy = m.columns[:0], m.rowScale[:0], m.needy[:0]
	run := 1.0
	if n.wholeRuns {
		run = max(1, float64(n.mostRolls)/4)
	}
	m.costScale = penalty * max(n.setup+n.strain+run*n.rollUnit, n.step)
	m.addItemRows()
	m.addTotalRows(run)
	pendingRow := int32(len(m.rowScale))
	for _, p := range n.pending {
		m.addRow(float64(p.rolls), float64(p.rolls), run, true)
	}

	const dearness = 8 // of an artificial piece, roll or setting, against a real one
	m.artificials = len(m.needy)
	for _, row := range m.needy {
		m.put(row, m.rowScale[row])
		m.addVariable(dearness*penalty*(n.unit()+n.strain)*m.rowScale[row], math.Inf(1), false)
	}
	m.firstColumn = m.artificials
	for i, row := range m.itemRow {
		inside := n.items[i].surplus
		for count, value := range n.surplus(i) {
			scale := m.rowScale[row]
			m.put(row, -scale)
			m.firstColumn = 1 + m.addVariable(-value*scale, float64(count)/scale, inside > 1e-6 && inside < float64(count)-1e-6)
			inside -= float64(count)
		}
	}
	for k, p := range n.pending {
		for j, t := range p.class.stocks {
			m.put(pendingRow+int32(k), run)
			m.put(m.stockRow[t], run)
			upper := float64(min(p.rolls, n.stocks[t].hi)) / run
			m.firstColumn = 1 + m.addVariable(run*n.model.stocks[t].Cost, upper, j < len(p.drawn) && p.drawn[j] > 0)
		}
	}
}

func (m *master) addItemRows() {
	n := m.n
	m.itemRow, m.finishRow = m.itemRow[:0], m.finishRow[:0]
	for _, want := range n.items {
		row, finish := int32(noRow), int32(noRow)
		need, room := float64(want.need), float64(want.room)
		switch {
		case want.room == 0:
		case n.wholeRuns:
			row = m.addRow(need, need, room, true)
		case n.spare:
			row = m.addRow(need, math.Inf(1), 1, want.tight)
		default:
			row = m.addRow(need, need, 1, true)
		}
		if (n.listed || n.finishing) && want.need > 0 && want.room > 1 {
			finish = m.addRow(1, math.Inf(1), 1, want.finish)
		}
		m.itemRow, m.finishRow = append(m.itemRow, row), append(m.finishRow, finish)
	}
}

func (m *master) addTotalRows(run float64) {
	n := m.n
	// An upper bound at or above the implied one needs no row.
	total := func(s span, implied int, scale float64) int32 {
		lower, upper := math.Inf(-1), math.Inf(1)
		if s.lo > 0 {
			lower = float64(s.lo)
		}
		if s.hi < implied {
			upper = float64(s.hi)
		} else if s.lo == 0 {
			return noRow
		}
		return m.addRow(lower, upper, scale, s.tight)
	}
	beyond := n.reach + 1 // the LP can fill a part of one more roll
	drawable := min(n.rolls.hi, beyond)
	for _, p := range n.pending {
		drawable += p.rolls
	}
	m.stockRow, m.ruleRow = m.stockRow[:0], m.ruleRow[:0]
	for _, stock := range n.stocks {
		if stock.hi == 0 && stock.lo == 0 {
			m.stockRow = append(m.stockRow, noRow)
		} else {
			m.stockRow = append(m.stockRow, total(stock, drawable, run))
		}
	}
	m.rollsRow, m.settingsRow = total(n.rolls, beyond, run), noRow
	if n.wholeRuns {
		m.settingsRow = total(n.settings, unlimited, 1)
	}
	for _, r := range n.rules {
		row := int32(noRow)
		if r.most > 0 { // else it bars the columns
			row = m.addRow(math.Inf(-1), float64(r.most), 1, r.tight)
		}
		m.ruleRow = append(m.ruleRow, row)
	}
}

func (m *master) addRow(lower, upper, scale float64, tight bool) int32 {
	row := m.lp.AddRow(lower/scale, upper/scale, tight)
	m.rowScale = append(m.rowScale, scale)
	if lower > 0 {
		m.needy = append(m.needy, row)
	}
	return row
}

// put gives the next variable an entry in a row, if the row exists.
func (m *master) put(row int32, value float64) {
	if row != noRow {
		m.rows, m.values = append(m.rows, row), append(m.values, value/m.rowScale[row])
	}
}

func (m *master) addVariable(cost, upper float64, basic bool) int {
	index := m.lp.AddColumn(cost/m.costScale, upper, m.rows, m.values, basic)
	m.rows, m.values = m.rows[:0], m.values[:0]
	return index
}

// add adds a column, unless a rule bars it.
func (m *master) add(c column) {
	n, run := m.n, float64(c.run)
	for r := range n.rules {
		if n.rules[r].applies(c.cuts) {
			if m.ruleRow[r] == noRow {
				m.rows, m.values = m.rows[:0], m.values[:0]
				return
			}
			m.put(m.ruleRow[r], 1)
		}
	}
	for _, cut := range c.cuts {
		m.put(m.itemRow[cut.Item], run*float64(cut.Count))
		m.put(m.finishRow[cut.Item], n.items[cut.Item].finishing(int(c.run)*int(cut.Count)))
	}
	m.put(m.stockRow[c.stock], run)
	m.put(m.rollsRow, run)
	m.put(m.settingsRow, 1)
	m.addVariable(n.setup+n.strain+run*n.model.stocks[c.stock].Cost, math.Inf(1), c.basic)
	m.columns = append(m.columns, c)
}

func (m *master) objective() float64 { return m.n.cost + m.lp.Objective()*m.costScale }

// artificial reports whether the LP's solution leans on an artificial variable.
func (m *master) artificial() bool {
	for j := range m.artificials {
		if m.lp.Value(j)*m.rowScale[m.needy[j]] > 1e-6 {
			return true
		}
	}
	return false
}

// readPrices fills p from the LP's duals.
func (m *master) readPrices(p *prices) {
	dual := func(row int32) float64 {
		if row == noRow {
			return 0
		}
		return m.lp.Dual(row) * m.costScale / m.rowScale[row]
	}
	for i := range m.itemRow {
		p.item[i], p.finish[i] = dual(m.itemRow[i]), max(0, dual(m.finishRow[i]))
	}
	for t, row := range m.stockRow {
		p.stock[t] = dual(row)
	}
	p.totals[0], p.totals[1] = dual(m.rollsRow), dual(m.settingsRow)
	for r, row := range m.ruleRow {
		p.rule[r] = min(0, dual(row))
	}
	p.excess = math.Inf(1)
}

// record writes the LP's solution and basis into the node. It keeps the basic
// columns, and those others whose reduced cost at p is below the given one.
func (m *master) record(p *prices, keepBelow float64) {
	n := m.n
	tight := func(row int32) bool { return row != noRow && m.lp.Tight(row) }
	next := m.artificials
	for i := range n.items {
		want := &n.items[i]
		want.tight, want.finish, want.surplus = tight(m.itemRow[i]), tight(m.finishRow[i]), 0
		for range n.surplus(i) {
			want.surplus += m.lp.Value(next) * m.rowScale[m.itemRow[i]]
			next++
		}
	}
	for t := range n.stocks {
		n.stocks[t].tight, n.stocks[t].value = tight(m.stockRow[t]), 0
	}
	for k := range n.pending {
		pend := &n.pending[k]
		scale := m.rowScale[len(m.rowScale)-len(n.pending)+k]
		pend.drawn = make([]float64, len(pend.class.stocks))
		for j, t := range pend.class.stocks {
			pend.drawn[j] = m.lp.Value(next) * scale
			n.stocks[t].value += pend.drawn[j]
			next++
		}
	}
	for r, row := range m.ruleRow {
		n.rules[r].tight = tight(row)
	}
	n.rolls.tight, n.rolls.value = tight(m.rollsRow), 0
	n.settings.tight, n.settings.value = tight(m.settingsRow), 0
	n.columns = make([]column, 0, len(m.rowScale))
	for j, c := range m.columns {
		c.value, c.basic = m.lp.Value(m.firstColumn+j), m.lp.Basic(m.firstColumn+j)
		if c.basic || (keepBelow > 0 && n.reducedCost(p, &c) < keepBelow) {
			n.columns = append(n.columns, c)
			rolls := c.value * float64(c.run)
			n.stocks[c.stock].value += rolls
			n.rolls.value += rolls
			n.settings.value += c.value
		}
	}
}
