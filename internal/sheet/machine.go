package sheet

import (
	"bytes"
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"
	"time"

	"github.com/deckle/deckle/trim"
)

// entry is one value of a machine, from a cell or a flag.
type entry struct {
	place  string // such as "--kerf"
	text   string
	number *trim.Decimal
	unit   unit
	per    string
}

type entries map[field]entry

// draft gathers a machine from a file or sheets, and then from flags.
type draft struct {
	file     map[string]json.RawMessage
	stock    []entries
	settings entries // a stock's fields here serve every stock that lacks them
}

// machine is a batch that waits for its orders.
type machine struct {
	trim.Batch
	web    map[field]trim.Decimal // lengthField and grammageField, as far as they are known
	forced map[field]bool         // by a flag, which outranks a column
}

const (
	stockFields = "id width edge_trim min_used max_used max_pieces cost available"
	textFields  = "id unit currency date method schedule.start"
	// These stand in while a machine is decoded as a batch.
	noOrders = `[{"width":1,"min":0}]`
	noStock  = `[{"width":1}]`
)

// readFile takes a machine in JSON or YAML. It is decoded on its own first, so
// that its faults are told by their paths and lines in the file.
func (d *draft) readFile(file File, format Format) error {
	document, err := format.document(file)
	if err != nil {
		return err
	}
	if json.Unmarshal(document, &d.file) != nil || d.file == nil {
		_, err := trim.Decode(document)
		return err
	}
	completed := bytes.TrimSuffix(bytes.TrimSpace(document), []byte("}"))
	separator := strings.Repeat(",", min(1, len(d.file)))
	for name, filler := range map[string]string{"orders": noOrders, "stock": noStock} {
		if d.file[name] == nil {
			completed, separator = fmt.Appendf(completed, `%s"%s":%s`, separator, name, filler), ","
		}
	}
	_, err = trim.Decode(append(completed, '}'))
	if faulty, is := errors.AsType[*trim.BatchError](err); is {
		faulty.Faults = slices.DeleteFunc(faulty.Faults, func(f trim.Fault) bool { return strings.HasPrefix(f.Path, "orders") })
		if len(faulty.Faults) > 0 {
			return faulty
		}
	}
	if bytes.Contains(d.file["orders"], []byte("{")) {
		format.note("the orders in this file are not used")
	}
	return nil
}

// unit returns the unit of the batch. The orders' own serves only when the
// machine names none, and a machine file that names none is in millimetres.
func (d *draft) unit(format Format, ofOrders unit) string {
	var stated string
	_ = json.Unmarshal(d.file["unit"], &stated) // absent, or already found sound
	if e, given := d.settings[unitField]; given {
		stated = cmp.Or(unitNamed(e.text).name, e.text)
	}
	var ofStock entry
	if len(d.stock) > 0 {
		ofStock = d.stock[0][widthField]
	}
	switch {
	case stated != "":
		return strings.ToLower(strings.TrimSpace(stated))
	case d.file == nil && ofStock.unit.suitsBatch():
		return ofStock.unit.name
	case format.Unit != "":
		return format.Unit
	case d.file != nil, !ofOrders.suitsBatch(), ofStock.number == nil:
		return "mm"
	}
	const widestMachineMM = 12_500
	if ofOrders.convert(*ofStock.number, units["mm"]).Cmp(whole(widestMachineMM)) > 0 && ofOrders.name != "mm" {
		format.note("the stock's width, %s, is read in mm, as no roll is that wide in %s", ofStock.number, ofOrders.name)
		return "mm"
	}
	return ofOrders.name
}

// build decodes the draft as a batch, and tells each fault by its cell or flag.
func (d *draft) build(unitName string) (*machine, error) {
	if len(d.stock) == 0 && d.file["stock"] == nil {
		return nil, errors.New("there is no stock to cut from: give --stock WIDTH or --machine FILE, or add a sheet named Machine to a workbook")
	}
	m := &machine{web: map[field]trim.Decimal{}, forced: map[field]bool{}}
	w := writer{unit: units[unitName].or(units["mm"]), places: map[string]entry{}}
	document := map[string]json.RawMessage{}
	maps.Copy(document, d.file)
	document["orders"] = json.RawMessage(noOrders)
	for _, f := range slices.Sorted(maps.Keys(d.settings)) {
		if e := d.settings[f]; strings.HasPrefix(string(f), "web.") {
			w.faults = append(w.faults, m.setWeb(f, e)...)
		} else if !listed(stockFields, string(f)) {
			w.set(document, "", f, e)
		}
	}
	document["unit"] = marshal(unitName)
	if len(d.stock) > 0 {
		document["stock"] = w.stock(d)
	}
	batch, err := trim.Decode(marshal(document))
	if err := w.blame(err); err != nil {
		return nil, err
	}
	m.Batch = *batch
	if web := batch.Web; web != nil {
		m.web[lengthField] = cmp.Or(m.web[lengthField], web.LengthM)
		m.web[grammageField] = cmp.Or(m.web[grammageField], web.GrammageGSM)
	}
	return m, nil
}

func (m *machine) setWeb(f field, e entry) []trim.Fault {
	value := e.number.Round(trim.Places)
	part := map[field]field{"web.length_m": lengthField, "web.grammage_gsm": grammageField}[f]
	if e.unit.is(lengths) {
		value = e.unit.convert(value, units["m"])
	}
	if value.Sign() <= 0 {
		return []trim.Fault{{Path: e.place, Value: quote(e.text), Cause: "must be above 0"}}
	}
	m.web[part], m.forced[part] = value, strings.HasPrefix(e.place, "--")
	return nil
}

// writer puts entries into a batch's JSON, and remembers where each came from.
type writer struct {
	unit   unit
	places map[string]entry // by path
	faults []trim.Fault
}

func (w *writer) stock(d *draft) json.RawMessage {
	list := make([]map[string]json.RawMessage, len(d.stock))
	named := map[string]int{}
	for i, own := range d.stock {
		list[i] = map[string]json.RawMessage{}
		for name := range strings.FieldsSeq(stockFields) {
			e, given := own[field(name)]
			if shared, isShared := d.settings[field(name)]; isShared && (!given || strings.HasPrefix(shared.place, "--")) {
				e, given = shared, true
			}
			if given {
				w.set(list[i], fmt.Sprintf("stock[%d].", i), field(name), e)
			}
		}
		if list[i]["id"] == nil { // "stock 5600" says more on a cutting list than "stock 1"
			id := strings.Trim(string(list[i]["width"]), `"`)
			if named[id]++; named[id] > 1 {
				id = fmt.Sprintf("%s/%d", id, named[id])
			}
			list[i]["id"] = marshal(id)
		}
	}
	return marshal(list)
}

func (w *writer) set(object map[string]json.RawMessage, prefix string, f field, e entry) {
	w.places[prefix+string(f)] = e
	text := e.text
	switch {
	case f == "schedule.start":
		text = localTime(text)
	case e.number == nil:
	case e.per != "" && !listed("roll reel jumbo change pattern edge side", e.per) && (f != "trim_cost" || units[e.per].name != w.unit.name):
		w.faults = append(w.faults, trim.Fault{Path: e.place, Value: quote(e.text), Cause: "cannot be given per " + e.per})
	case e.unit.is(lengths):
		text = e.unit.convert(*e.number, w.unit).String()
	case e.unit.is(percent) && f == "gap_limit":
		text = e.number.Div(whole(100), trim.Places).String()
	default:
		text = e.number.String()
	}
	parent, name, nested := strings.Cut(string(f), ".")
	if !nested {
		object[parent] = marshal(text)
		return
	}
	var inner map[string]json.RawMessage
	if json.Unmarshal(object[parent], &inner) != nil || inner == nil {
		inner = map[string]json.RawMessage{}
	}
	inner[name] = marshal(text)
	object[parent] = marshal(inner)
}

func (w *writer) blame(err error) error {
	if faulty, is := errors.AsType[*trim.BatchError](err); is {
		for _, fault := range faulty.Faults {
			if e, known := w.places[fault.Path]; known {
				fault.Path, fault.Value = e.place, quote(e.text)
			} else {
				fault.Path = "the machine's " + fault.Path
			}
			w.faults = append(w.faults, fault)
		}
	}
	if len(w.faults) == 0 {
		return nil
	}
	return &trim.BatchError{Faults: slices.Compact(w.faults)}
}

// localTime adds this computer's offset to a time that has none.
func localTime(text string) string {
	for _, layout := range []string{time.DateTime, "2006-01-02 15:04", time.DateOnly} {
		if t, err := time.ParseInLocation(layout, strings.Replace(text, "T", " ", 1), time.Local); err == nil {
			return t.Format(time.RFC3339)
		}
	}
	return text
}

// marshal is for texts and containers of sound JSON, which cannot fail.
func marshal[T string | map[string]json.RawMessage | []map[string]json.RawMessage](value T) json.RawMessage {
	data, _ := json.Marshal(value)
	return data
}
