// Package beam is a beam search for plans with few settings.
//
// A state is a partial plan. Each level of the search adds one run, which is one setting with its raw rolls, to every
// state in the beam, and keeps the children with the lowest estimate of their final cost:
//
//	estimate = cost so far + roll bound + Σᵢ settingCostᵢ
//
// The roll bound is a lower bound on the cost of the rolls still to cut, less what the surplus earns. It comes from
// the LP relaxation in which changes are free. A dual vector of that LP has a price πᵢ for each item and μₜ ≤ 0 for
// each limited total of rolls. It stays dual feasible whatever is left to cut, so it bounds every state at once. The
// search keeps a pool of them (duals.go) and takes the highest bound (bounds.go):
//
//	roll bound = max over (π, μ) of  Σᵢ min over q of [πᵢ·(q − madeᵢ) − surplusᵢ(q)]  +  Σₜ μₜ·rollsLeftₜ
//
// Here q is the item's final quantity, and the q at the minimum is called its target. Where the cost of the rolls
// moves in steps as large as the worth of a setting, the estimate also counts it rounded up to a step (state.go).
//
// The setting cost is no bound. It is a heuristic cost-to-go: the item's share of the settings still to come (item.go).
// With r units left to the target, of which any within a window of w will do,
//
//	settingCost = unfinished + perDigit·log₂(1 + r/w) + linear·r + quadratic·r²
//
// and it is 0 once the target is reached. So a run that finishes several items at once scores well. The caller varies
// the four coefficients from search to search (weights.go).
//
// The children of a state are far too many to list. The search first chooses the raw rolls, as a candidate run
// (candidates.go). Under one dual vector the estimate is then separable by item, so the best lanes solve a
// multiple-choice knapsack problem. Its Lagrangian bound rules out most candidates (knapsack.go), and for the others a
// search around the Lagrangian solution finds a few good settings (core.go). Only those are evaluated under all dual
// vectors (expand.go).
package beam
