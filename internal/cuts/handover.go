package cuts

// Handover ties a batch to others that hold the same rolls, such as yesterday's and tomorrow's.
type Handover struct {
	Successor string // the batch whose plan in force has taken over what is left of this one, if any

	Predecessor string // the batch whose rest this one plans, if any
	CutSince    int    // raw rolls recorded of the predecessor after this one was planned, less those taken back
}
