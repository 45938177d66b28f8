package planner

import (
	"errors"
	"io"
	"net/http"
	"strconv"
	"strings"

	"github.com/deckle/deckle/internal/sheet"
	"github.com/deckle/deckle/internal/web"
	"github.com/deckle/deckle/trim"
)

// noNumber is no index and no count, so the desk refuses it and says what it would take.
const noNumber = -1

// form reads the fields that a request has posted.
type form struct{ request *http.Request }

func (f form) text(field string) string { return f.request.PostFormValue(field) }

func (f form) has(field string) bool { return f.text(field) != "" || f.request.PostForm.Has(field) }

func (f form) number(field string) int {
	number, err := strconv.Atoi(strings.TrimSpace(f.text(field)))
	if err != nil {
		return noNumber
	}
	return number
}

func (f form) pattern() int { return f.number("pattern") }

// file returns the upload in a field, or nil. Ask for one before any other
// field: only then is a body that is too large or cut short told from an empty one.
func (f form) file(field string) (*sheet.File, error) {
	file, header, err := f.request.FormFile(field)
	switch {
	case errors.Is(err, http.ErrMissingFile), errors.Is(err, http.ErrNotMultipart):
		return nil, nil
	case errors.As(err, new(*http.MaxBytesError)):
		return nil, err
	case err != nil:
		return nil, refuse("The form did not arrive whole. Send it again.")
	}
	defer file.Close()
	if header.Size > trim.MaxFileBytes {
		return nil, &http.MaxBytesError{Limit: web.MaxUpload}
	}
	data, err := io.ReadAll(file)
	return &sheet.File{Name: strings.ToValidUTF8(header.Filename, "?"), Data: data}, err
}
