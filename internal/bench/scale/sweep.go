package main

import (
	"fmt"
	"math/rand/v2"
	"strconv"

	"github.com/deckle/deckle/trim"
)

// shape is a kind of book with change costs. The sweep looks for cliffs by
// changing one of its figures at a time.
type shape struct {
	widths, stocks int
	quantity       int // the largest min; the smallest is a sixth of it
	tolerance      int // per cent over min
	changeCost     int // a roll costs about 2,900
	coils          int // if not 0, the stock is so many single coils, and the orders are in kilograms
}

func sweep() map[string]*trim.Batch {
	all := map[string]*trim.Batch{}
	vary := func(name string, figure func(*shape) *int, values ...int) {
		for _, value := range values {
			s := shape{widths: 40, stocks: 1, quantity: 30, tolerance: 10, changeCost: 150}
			*figure(&s) = value
			all[fmt.Sprintf("%s-%05d", name, value)] = s.batch()
		}
	}
	vary("widths", func(s *shape) *int { return &s.widths }, 20, 40, 70, 100, 150, 240, 260, 400, 1000, 2000)
	vary("stocks", func(s *shape) *int { return &s.stocks }, 3, 10, 100)
	vary("quantity", func(s *shape) *int { return &s.quantity }, 6, 300, 30_000)
	vary("tolerance", func(s *shape) *int { return &s.tolerance }, 0, 3, 30, 100)
	vary("change", func(s *shape) *int { return &s.changeCost }, 0, 1, 15, 1500, 15_000)
	vary("coils", func(s *shape) *int { return &s.coils }, 250, 1000)
	return all
}

// batch has widths from 400 to 2,400 mm, sold at 1.3 times the cost of their
// material. Two shapes with as many widths have the same ones.
func (s shape) batch() *trim.Batch {
	const kgPerMillimetre = 4 // of an average roll
	random := rand.New(rand.NewPCG(1, uint64(s.widths)))
	b := &trim.Batch{Unit: "mm", Method: trim.Auto, ChangeCost: trim.NewDecimal(int64(s.changeCost), 0)}
	for i, offset := range random.Perm(2000)[:s.widths] {
		width := 400 + offset
		least := int(float64(s.quantity) * (1 + 5*random.Float64()) / 6)
		order := trim.Order{ID: "O" + strconv.Itoa(i+1), Width: trim.Width(width) * millimetre, Price: trim.NewDecimal(int64(width)*68, 2)}
		if s.coils > 0 {
			least = least * width * kgPerMillimetre
			order.Measure = trim.InKilograms
			order.Price = trim.NewDecimal(68/kgPerMillimetre, 2)
		}
		order.Min = least
		order.Max = least + least*s.tolerance/100
		b.Orders = append(b.Orders, order)
	}
	for i := range max(s.stocks, s.coils) {
		width := int64(5600 - i%s.stocks*2000/s.stocks)
		stock := trim.Stock{ID: "S" + strconv.Itoa(i+1), Width: trim.Width(width) * millimetre, MaxPieces: 9, Cost: trim.NewDecimal(width*52, 2)}
		stock.MaxUsed = stock.Width - 40*millimetre
		if s.coils > 0 {
			weight := width * kgPerMillimetre * (50 + random.Int64N(101)) / 100
			stock.WeightKg = trim.NewDecimal(weight, 0)
			stock.Cost = trim.NewDecimal(weight*52/kgPerMillimetre, 2)
			stock.Available = new(1)
		}
		b.Stock = append(b.Stock, stock)
	}
	return b
}
