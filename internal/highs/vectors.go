package highs

// vectors queues rows or columns in compressed sparse form. HiGHS rebuilds parts
// of its model on every addition, so one call for many is much cheaper.
type vectors struct {
	profit, lower, upper []float64
	start, index         []int32
	value                []float64
}

func (v *vectors) add(profit, lower, upper float64, index []int32, value []float64) {
	v.profit = append(v.profit, profit)
	v.lower = append(v.lower, lower)
	v.upper = append(v.upper, upper)
	v.start = append(v.start, int32(len(v.index)))
	v.index = append(v.index, index...)
	v.value = append(v.value, value[:len(index)]...)
}

func (v *vectors) reset() {
	*v = vectors{v.profit[:0], v.lower[:0], v.upper[:0], v.start[:0], v.index[:0], v.value[:0]}
}

func (m *Model) flush() {
	m.flushRows()
	m.flushColumns()
}

func (m *Model) flushRows() {
	if v := &m.newRows; len(v.start) > 0 {
		m.note("add rows", m.call(m.lib.addRows, number(len(v.start)), array(v.lower), array(v.upper),
			number(len(v.index)), array(v.start), array(v.index), array(v.value)))
		v.reset()
	}
}

func (m *Model) flushColumns() {
	if v := &m.newColumns; len(v.start) > 0 {
		m.note("add columns", m.call(m.lib.addCols, number(len(v.start)), array(v.profit), array(v.lower), array(v.upper),
			number(len(v.index)), array(v.start), array(v.index), array(v.value)))
		v.reset()
	}
}
