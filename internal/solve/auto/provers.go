package auto

import (
	"math"
	"slices"

	"github.com/deckle/deckle/internal/solve/auto/lengths"
	"github.com/deckle/deckle/internal/solve/auto/master"
	"github.com/deckle/deckle/internal/solve/auto/milp"
)

// prover is a way beside the trees to raise a search's bound, through HiGHS's MILP solver. Each suits one kind
// of problem, on which branching on columns is slow. It may find better solutions on its way.
type prover struct {
	// take has one turn, which should end at the goal's Until, and says what should follow.
	take   func(*master.Goal) sequel
	params *ProverParams

	dueAt    int64 // the search's work at which it has its next turn
	turnWork int64
}

// sequel says when a prover should have its next turn.
type sequel int

const (
	inTurn sequel = iota // as its share allows
	later                // once the work has doubled, as it needs a narrower gap
	noMore
)

// addProvers gives the search those that suit its problem.
func (s *search) addProvers() {
	params := &s.params.Provers
	p := s.problem
	if !milp.Suits(p) {
		return
	}
	if p.HasSmallOrders() || s.sharing != nil {
		variables := int64(len(p.Items) * len(p.Problem.Sources))
		s.addProver(s.boundByCoils, &params.Coils, variables*params.WorkPerCoilVariable)
	}
	if p.CountsSettings && !p.UnitYields {
		s.addProver(s.solvePool, &params.Pool, 0)
	}
	// Where surplus earns money, a load rules out too few vectors, unless a limit makes the settings full.
	loadsTell := p.MostEarnings() == 0 || p.Problem.LimitsSettings()
	if proof := lengths.NewProof(s.meter, s.params.LNS.Lengths, p); proof != nil && loadsTell {
		s.addProver(func(goal *master.Goal) sequel { return s.listLengths(proof, goal) }, &params.Lengths, 0)
	}
}

// addProver adds one whose first turn has some extra work, and comes that much later.
func (s *search) addProver(take func(*master.Goal) sequel, params *ProverParams, extraWork int64) {
	if params.Share > 0 {
		s.provers = append(s.provers, &prover{
			take:     take,
			params:   params,
			dueAt:    params.StartAfter + extraWork,
			turnWork: params.FirstTurn + extraWork,
		})
	}
}

// dueProver returns the index of a prover whose turn has come, or −1.
func (s *search) dueProver() int {
	if s.closed() {
		return s.coilProver()
	}
	return slices.IndexFunc(s.provers, func(p *prover) bool { return s.work() >= p.dueAt })
}

// coilProver returns the index of the relaxation by coils, or −1 if that has no more turns.
func (s *search) coilProver() int {
	return slices.IndexFunc(s.provers, func(p *prover) bool { return p.params == &s.params.Provers.Coils })
}

// prove gives a prover its turn.
func (s *search) prove(k int) {
	p := s.provers[k]
	start := s.meter.Work
	goal := &master.Goal{Cutoff: s.lns.Cutoff(), Until: start + p.turnWork}
	next := p.take(goal)
	spent := s.meter.Work - start
	s.proverWork += spent
	if goal.Found {
		s.lns.Adopt(goal.Incumbent)
	}
	p.dueAt = s.work() + int64(float64(spent)*(1-p.params.Share)/p.params.Share)
	switch next {
	case inTurn:
		p.turnWork = int64(float64(p.turnWork) * p.params.Growth)
	case later:
		p.dueAt = max(p.dueAt, 2*s.work())
	case noMore:
		s.provers = slices.Delete(s.provers, k, k+1)
	}
}

// boundByCoils solves the relaxation that has whole lanes on each coil, and next to no changes.
func (s *search) boundByCoils(goal *master.Goal) sequel {
	needsChange := make([]bool, len(s.problem.Items))
	for i := range needsChange {
		needsChange[i] = s.sharing == nil || !s.sharing.items[i]
	}
	result := s.solveByHiGHS(milp.ByCoils(s.problem, needsChange), goal)
	if s.sharing != nil {
		s.sharing.bound = max(s.sharing.bound, result.Bound)
	}
	s.coilBound = max(s.coilBound, result.Bound)
	return sequelOf(result)
}

// solvePool solves the whole problem over the settings that can be in a better solution, if those are few.
func (s *search) solvePool(goal *master.Goal) sequel {
	if s.root == nil {
		return later
	}
	pricer := s.solver.Pricer
	p := s.root.Subproblem.Clone()
	if !p.Tighten(goal.Cutoff) {
		s.bound = math.Inf(1)
		return noMore
	}
	gap := goal.Cutoff - pricer.LagrangianBound(p, s.root.Prices)
	pool := pricer.Enumerate(p, s.root.Prices, gap, s.params.Provers.MaxPoolSettings)
	if pool == nil {
		return later
	}
	return sequelOf(s.solveByHiGHS(milp.OverPool(s.problem, pool), goal))
}

// solveByHiGHS solves a programme that holds every solution under the cutoff, so that its bound is the search's.
func (s *search) solveByHiGHS(programme *milp.Programme, goal *master.Goal) milp.Result {
	result := programme.Solve(s.meter, goal.Cutoff, goal.Until-s.meter.Work)
	if result.Found {
		goal.Take(s.problem, result.Runs, result.Cost)
	}
	s.bound = max(s.bound, result.Bound)
	return result
}

func sequelOf(result milp.Result) sequel {
	if result.Finished && !result.Found { // a new cutoff may turn a bound that fell just short into a proof
		return noMore
	}
	return inTurn
}

// listLengths goes on through the vectors of run lengths.
func (s *search) listLengths(proof *lengths.Proof, goal *master.Goal) sequel {
	switch proof.Advance(goal, s.bound) {
	case lengths.Proved:
		s.bound = math.Inf(1)
		return noMore
	case lengths.OutOfReach:
		return later
	default:
		return inTurn
	}
}
