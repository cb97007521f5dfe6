package main

import (
	"math"
	"strconv"
	"time"
)

const (
	itemCount     = 10_000
	firstID       = 1_000_000
	secondsPerDay = 24 * 60 * 60
)

// item is one row of the benchmark's table, as Item.java makes it.
type item struct {
	id          int64
	name, email string
	score       float64
	active      bool
	cents       int64
	day         time.Time
	updated     time.Time
}

var items = makeItems()

func makeItems() []item {
	all := make([]item, itemCount)
	for i := range int64(itemCount) {
		all[i] = item{
			id:      firstID + i,
			name:    "Customer no. " + strconv.FormatInt(100_000_000+i*7_919, 10),
			email:   strconv.FormatInt(1_000_000_000+i*104_729, 10) + "@example.com",
			score:   float64(i) * 0.25,
			active:  i%3 == 0,
			cents:   i*370 + 10_001,
			day:     time.Unix((15_000+i%4_000)*secondsPerDay, 0),
			updated: time.Unix(1_600_000_000+i*9_973, i*97_000+1_000),
		}
	}
	return all
}

func itemAt(place int) *item {
	return &items[place%itemCount]
}

func (a *item) equal(b *item) bool {
	return a.id == b.id && a.name == b.name && a.email == b.email &&
		math.Float64bits(a.score) == math.Float64bits(b.score) && a.active == b.active &&
		a.cents == b.cents && a.day.Equal(b.day) && a.updated.Equal(b.updated)
}

// updateCount is the server's answer to an update, as in Sql.java.
func updateCount(amount, id int64) int64 {
	return 1 + (amount+id)%5
}
