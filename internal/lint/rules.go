//go:build ruleguard

// Package lint holds the project's own rules, which golangci-lint reads through gocritic's ruleguard.
// The linter's cache does not see this file: after a change, run 'golangci-lint cache clean'.
package lint

import "github.com/quasilyte/go-ruleguard/dsl"

// A swap is one thought, and so is a call with several results.
func parallelAssignment(m dsl.Matcher) {
	m.Match(`$a, $b = $c, $d`).
		Where(m["a"].Text != m["d"].Text || m["b"].Text != m["c"].Text).
		Report(`one thought a line: give each assignment its own`)

	m.Match(`$*_ = $_, $_, $_, $*_`, `$*_ := $_, $_, $*_`).
		Report(`one thought a line: give each assignment its own`)
}

func parallelDeclaration(m dsl.Matcher) {
	m.Match(`$_, $_, $*_ $*_ = $_, $_, $*_`).
		Report(`one thought a line: give each constant or initialised variable its own, with its reason`)
}

// A header may declare what its condition tests, as that keeps the name local.
func workInHeader(m dsl.Matcher) {
	isInHeader := func(statement dsl.Var) bool {
		return statement.Node.Parent().Is("IfStmt") ||
			statement.Node.Parent().Is("SwitchStmt") ||
			statement.Node.Parent().Is("TypeSwitchStmt")
	}
	m.Match(`$*_ = $*_`, `$_($*_);`, `$_++`, `$_--`, `$_ += $_`, `$_ -= $_`, `$_ *= $_`, `$_ /= $_`, `$_ |= $_`, `$_ &= $_`).
		Where(isInHeader(m["$$"])).
		Report(`one thought a line: do this before the if or switch, whose header may only declare`)
}

// A message is for people, and may be reworded. Tests may read it.
func searchedErrorText(m dsl.Matcher) {
	const advice = `do not search an error's text: use errors.Is or errors.As, or say why there is no other signal`

	m.Match(`strings.$search($text, $*_)`).
		Where(m["search"].Text.Matches(`^(Contains|Has|Index|LastIndex|Cut|EqualFold|Split|Replace|Trim(Pre|Suf)fix)`) &&
			m["text"].Contains(`$_.Error()`)).
		Report(advice)

	m.Match(`$pattern.$_($text, $*_)`).
		Where(m["pattern"].Type.Is(`*regexp.Regexp`) && m["text"].Contains(`$_.Error()`)).
		Report(advice)

	m.Match(`$_.Error() == $text`, `$_.Error() != $text`).
		Where(m["text"].Const).
		Report(advice)

	m.Match(`switch $_.Error() { $*_ }`).
		Report(advice)
}

// In the solver, s.X must say which package X comes from. The model is exempt: it embeds
// only plain data that it extends. An embedded field is a type alone on its line, or
// alone between the braces.
func embeddedField(m dsl.Matcher) {
	m.Match(`struct{ $*_ }`).
		Where(m.File().PkgPath.Matches(`/internal/solve(/|$)`) &&
			!m.File().PkgPath.Matches(`/auto/model$`) &&
			m["$$"].Text.Matches(`(?m)(^\t+|^struct\{ )\*?[\w.]+(\[.*\])?( \}| +//.*)?$`)).
		Report(`the solver embeds no fields: give each a name`)
}
