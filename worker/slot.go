package worker

// A slot is the right to run one solve. It passes to the next batch as soon as
// a solve ends, so that the solver does not stand idle while the result is
// stored and announced. It remembers the batch that is being finished.
type slot struct {
	batchID  string
	finished <-chan struct{} // nil for a slot that has had no batch
}

func newSlots(count int) chan slot {
	slots := make(chan slot, count)
	for range count {
		slots <- slot{}
	}
	return slots
}

// awaitFinish waits for the slot's last batch. A batch does so before it passes
// the slot on, which keeps a slot's results in order and its batches to two.
func (s slot) awaitFinish() {
	if s.finished != nil {
		<-s.finished
	}
}
