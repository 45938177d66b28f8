package web

import (
	"net/http"
	"slices"

	"github.com/deckle/deckle/internal/people"
)

// Allow names the right that routes need, each by the pattern at which it is mounted.
// Any other route needs people.Read for a GET and people.Change otherwise.
func (s *Server) Allow(right people.Right, patterns ...string) {
	for _, pattern := range patterns {
		s.rights[pattern] = right
	}
}

func (s *Server) rightNeeded(r *http.Request) people.Right {
	_, pattern := s.mux.Handler(r)
	if right, declared := s.rights[pattern]; declared {
		return right
	}
	if isReading(r) {
		return people.Read
	}
	return people.Change
}

// May reports whether a request's sender has a right. The server enforces
// that; a page asks so as to leave out buttons that would be refused.
func May(r *http.Request, right people.Right) bool { return people.From(r.Context()).May(right) }

// CanWrite reports whether a request's sender may plan.
func CanWrite(r *http.Request) bool { return May(r, people.Change) }

var roleLimits = map[people.Role]string{
	people.Operator: "An operator sees the work on the floor, and records what is cut. This needs another role.",
	people.Viewer:   "A viewer's access is read-only. Changes need another role.",
}

// Section is a part of the site, as the navigation names it to those who have the right.
type Section struct {
	Name, Path string
	Needs      people.Right
}

// The sections that every server has.
var (
	NewPlan = Section{"New plan", "/", people.Change}
	Batches = Section{"Batches", "/batches", people.Read}
	Report  = Section{"Report", "/report", people.Read}
)

// AddSection adds to the navigation, ahead of the report.
func (s *Server) AddSection(section Section) {
	s.sections = slices.Insert(s.sections, slices.Index(s.sections, Report), section)
}

func (s *Server) sectionsFor(p people.Person) []Section {
	return slices.DeleteFunc(slices.Clone(s.sections), func(section Section) bool { return !p.May(section.Needs) })
}

// home is a person's first section.
func (s *Server) home(p people.Person) string {
	if sections := s.sectionsFor(p); len(sections) > 0 {
		return sections[0].Path
	}
	return "/"
}
