// Command scale writes the batches of the benchmarks on size, the sweep and the largest books into
// three folders, for 'deckle bench'. They are seeded, so every run writes the same ones.
package main

import (
	"errors"
	"flag"
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strconv"

	"github.com/deckle/deckle/internal/bench/books"
	"github.com/deckle/deckle/internal/cases"
	"github.com/deckle/deckle/trim"
)

const millimetre = trim.Width(1_000_000)

// Example 2's relaxation earns 2630, and twice its orders reach that rate, so
// any even multiple of the orders earns exactly as many times 2630.
const expected = `case,profit,proven
quantity-x20,52600,yes
quantity-x100000,263000000,yes
`

func main() {
	seed := flag.Uint64("seed", 0, "the `SEED` of the largest books")
	flag.Parse()
	if err := run(flag.Args(), *seed); err != nil {
		fmt.Fprintln(os.Stderr, "scale:", err)
		os.Exit(1)
	}
}

func run(args []string, seed uint64) error {
	if len(args) != 2 {
		return errors.New("usage: scale [-seed SEED] EXAMPLE-2.json FOLDER")
	}
	example, err := cases.Load(args[0])
	if err != nil {
		return err
	}
	sizes := filepath.Join(args[1], "size")
	swept := filepath.Join(args[1], "sweep")
	return errors.Join(
		write(sizes, batches(example[0].Batch), map[string][]byte{"expected.csv": []byte(expected)}),
		write(swept, sweep(), map[string][]byte{}),
		write(filepath.Join(args[1], "largest"), largest(seed), map[string][]byte{}),
	)
}

// largest returns each kind of the largest batch allowed.
func largest(seed uint64) map[string]*trim.Batch {
	all := map[string]*trim.Batch{}
	for _, kind := range books.Kinds {
		all[kind.Name] = kind.Book(books.Largest, seed)
	}
	return all
}

// write saves batches in a folder, beside some other files.
func write(folder string, batches map[string]*trim.Batch, files map[string][]byte) error {
	for name, batch := range batches {
		batch.ID = name
		files[name+".json"] = batch.Canonical()
	}
	if err := os.MkdirAll(folder, 0o750); err != nil {
		return err
	}
	for name, data := range files {
		if err := os.WriteFile(filepath.Join(folder, name), data, 0o600); err != nil {
			return err
		}
	}
	return nil
}

func batches(example *trim.Batch) map[string]*trim.Batch {
	return map[string]*trim.Batch{
		"quantity-x20":     multiplied(example, 20),
		"quantity-x100000": multiplied(example, 100_000),
		// One book of orders, rounded to three grids. 0.05 mm makes 100,000 units.
		"grid-millimetres":  orderBook(30, millimetre, 5000),
		"grid-100000-units": orderBook(30, millimetre/20, 5000),
		"grid-six-decimals": orderBook(30, 1, 5000),
		"widths-500":        orderBook(500, millimetre, 5000, 4600, 4200, 3800, 3400),
	}
}

func multiplied(b *trim.Batch, times int) *trim.Batch {
	scaled := *b
	scaled.Orders = slices.Clone(b.Orders)
	for i := range scaled.Orders {
		scaled.Orders[i].Min *= times
		scaled.Orders[i].Max *= times
	}
	return &scaled
}

// orderBook has different widths from 200 to 1700 mm, sold at 1.1 to 1.3 times
// the cost of their material, with up to 10 % overrun. Changes are free. All
// stocks but the first are a little cheaper, and run out.
func orderBook(widths int, grid trim.Width, stocks ...trim.Width) *trim.Batch {
	random := rand.New(rand.NewPCG(1, uint64(widths)))
	b := &trim.Batch{Unit: "mm", Method: trim.Auto}
	for i, width := range stocks {
		stock := trim.Stock{
			ID: strconv.Itoa(int(width)), Width: width * millimetre, MinUsed: width * millimetre * 9 / 10, MaxUsed: width * millimetre,
			MaxPieces: 12, Cost: trim.NewDecimal(int64(width)*int64(100-i), 2),
		}
		if i > 0 {
			stock.Available = new(widths)
		}
		b.Stock = append(b.Stock, stock)
	}
	for i, offset := range random.Perm(1500)[:widths] {
		whole := int64(200 + offset)
		quantity := 5 + random.IntN(60)
		price := whole * (110 + random.Int64N(21))
		b.Orders = append(b.Orders, trim.Order{
			ID:    "O" + strconv.Itoa(i+1),
			Width: (trim.Width(whole)*millimetre + trim.Width(random.Int64N(int64(millimetre)))) / grid * grid,
			Min:   quantity, Max: quantity + random.IntN(quantity/10+1),
			Price: trim.NewDecimal(price, 2), Discount: trim.NewDecimal(price/5, 2),
		})
	}
	return b
}
