package queue

import "testing"

var idsOfBadMessages = map[string]string{
	`{"id": "a", "stock": `:                   "a",
	`{"stock": [{"id": "inner"}], "id": "a"}`: "a",
	`{"stock": [{"id": "inner"}]}`:            "",
	`{"id": 12.50}`:                           "12.50",
	`{"id": null}`:                            "",
	`{"id": ["a"]}`:                           "",
	`["id", "a"]`:                             "",
	"\uFEFF" + `{"id": "é"}`:                  "é",
	"\xff\xfe{\x00\"\x00i\x00d\x00\"\x00:\x007\x00}\x00": "7",
}

func TestARejectedMessageKeepsTheIDThatItSeemsToHave(t *testing.T) {
	for data, want := range idsOfBadMessages {
		if got := findID([]byte(data)); got != want {
			t.Errorf("findID(%q) = %q, want %q", data, got, want)
		}
	}
}

func FuzzRead(f *testing.F) {
	for data := range idsOfBadMessages {
		f.Add([]byte(data))
	}
	f.Add([]byte(`{"id": "b", "stock": [{"width": 100}], "orders": [{"width": 90, "min": 1}]}`))
	f.Fuzz(func(t *testing.T, data []byte) {
		if id, batch, err := (Message{Data: data}).Read(); id == "" || (err == nil) != (batch != nil) {
			t.Errorf("read gave %q, %+v and %v", id, batch, err)
		}
	})
}
