package report

import (
	"embed"
	"html/template"
	"sync"
)

//go:embed templates
var templateFiles embed.FS

//go:embed style.css
var styleSheet string

// StyleSheet returns the style of every page, exactly as it stands in one that is self-contained.
func StyleSheet() string { return styleSheet }

// Templates returns a new set of the sheet's templates, to which a site can add its own.
func Templates() *template.Template {
	functions := template.FuncMap{
		"counted":    counted,
		"percent":    percent,
		"colour":     orderColour,
		"brief":      brief,
		"styleSheet": func() template.CSS { return template.CSS(styleSheet) },
	}
	return template.Must(template.New("").Funcs(functions).ParseFS(templateFiles, "templates/*"))
}

// pages is parsed on first use, since most runs of the program draw nothing.
var pages = sync.OnceValue(Templates)
