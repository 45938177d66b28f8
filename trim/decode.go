package trim

import "strings"

// Decode reads a batch from JSON in UTF-8 or UTF-16, fills in the defaults and
// validates it. ID and Date stay empty when absent, as their defaults depend on
// where the batch came from. The error is a *BatchError with every fault.
func Decode(data []byte) (*Batch, error) {
	return decode(data, func(b *Batch, o *object) {
		b.decodeStock(o.field("stock").required())
		b.decodeOrders(o.field("orders").required())
		b.fillDefaults()
		b.decodePatterns(o)
		o.close()
		b.validate(o.faults)
	})
}

// DecodeMachine reads part of a batch, such as a file that describes only the
// slitter and its stock. It reports unknown fields and values of the wrong type,
// except among the orders. It leaves the defaults open: add the rest of the
// batch, and call Complete.
func DecodeMachine(data []byte) (*Batch, error) {
	return decode(data, func(b *Batch, o *object) {
		b.decodeStock(o.field("stock"))
		orders := o.field("orders")
		orders.faults = new(faults)
		b.decodeOrders(orders)
		b.decodePatterns(o)
		o.close()
	})
}

func decode(data []byte, rest func(*Batch, *object)) (*Batch, error) {
	raw, err := document(data)
	if err != nil {
		return nil, err
	}
	o := value{faults: new(faults), raw: raw}.object()
	b := decodeHeading(o)
	rest(b, o)
	if err := o.faults.err(); err != nil {
		return nil, err
	}
	return b, nil
}

// decodeHeading reads all but the stock, the orders and the patterns, which build on it.
func decodeHeading(o *object) *Batch {
	b := &Batch{
		ID:       o.field("id").text(),
		Unit:     keyword(o.field("unit")),
		Currency: o.field("currency").text(),
		Date:     strings.TrimSpace(o.field("date").text()),
		Labels:   decodeLabels(o.field("labels").object()),

		TrimCost: o.field("trim_cost").number(),
		Kerf:     o.field("kerf").width(),
		Remnant:  optional(o.field("remnant"), decodeRemnant),
		Web:      optional(o.field("web"), decodeWeb),

		Alternatives:     o.field("alternatives").count(),
		TimeLimitSeconds: decodeTimeLimit(o.field("time_limit_seconds")),
		GapLimit:         o.field("gap_limit").number().Float64(),
		Method:           Method(keyword(o.field("method"))),
	}
	b.decodeMachines(o)
	o.field("$schema") // for editors
	return b
}

func optional[T any](v value, decode func(*object) T) *T {
	if !v.given() {
		return nil
	}
	o := v.object()
	defer o.close()
	return new(decode(o))
}

func keyword(v value) string { return strings.ToLower(strings.TrimSpace(v.text())) }

func decodeLabels(o *object) map[string]string {
	labels := map[string]string{}
	for _, key := range o.keys {
		if v := o.field(key); v.given() {
			labels[key] = v.text()
		}
	}
	if len(labels) == 0 {
		return nil
	}
	return labels
}

func decodeTimeLimit(v value) float64 {
	seconds := v.number()
	if v.given() && seconds.Sign() <= 0 {
		v.fail("must be above 0; leave it out for the default")
	}
	return seconds.Float64()
}

func decodeWeb(o *object) Web {
	return Web{
		LengthM:     o.field("length_m").positive(),
		GrammageGSM: o.field("grammage_gsm").required().number(),
	}
}

func decodeRemnant(o *object) Remnant {
	return Remnant{MinWidth: o.field("min_width").required().width(), Worth: o.field("worth").required().number()}
}
