// Command go-worker runs workloads on one Go driver. It speaks the lines of Worker.java.
package main

import (
	"bufio"
	"fmt"
	"log"
	"os"
	"runtime"
	"syscall"
	"time"
)

const (
	scanRows   = 1_000_000
	selectItem = "SELECT id, name, email, score, active, price, day, updated FROM item"
)

// client is one connection of a driver.
type client interface {
	// scan and lookUp hand each row to visit.
	scan(rows int64, visit func(*item)) error
	lookUp(id int64, visit func(*item)) error
	update(amount, id int64) (int64, error)
	begin() error
	commit() error
}

func main() {
	driver, dsn := os.Args[1], os.Args[2]
	var c client
	if driver == "pgx" {
		c = must(connectPgx(dsn))
	} else {
		c = must(connectSQL(driver, dsn))
	}
	workloads := map[string]func(client, int) int{
		"scan": scan, "query": query, "transaction": transaction,
	}
	for lines := bufio.NewScanner(os.Stdin); lines.Scan(); {
		var name string
		var millis time.Duration
		must(fmt.Sscan(lines.Text(), &name, &millis))
		measure(c, workloads[name], millis*time.Millisecond)
	}
}

func measure(c client, workload func(client, int) int, atLeast time.Duration) {
	allocatedBefore, cpuBefore, start := allocatedBytes(), cpuNanos(), time.Now()
	units := 0
	for turn := 0; turn == 0 || time.Since(start) < atLeast; turn++ {
		units += workload(c, turn)
	}
	wall, cpu := time.Since(start).Nanoseconds(), cpuNanos()-cpuBefore
	fmt.Println(units, wall, cpu, allocatedBytes()-allocatedBefore, 0, 0)
}

func scan(c client, _ int) int {
	return verified(0, scanRows, func(visit func(*item)) error { return c.scan(scanRows, visit) })
}

func query(c client, place int) int {
	id := itemAt(place).id
	return verified(place, 1, func(visit func(*item)) error { return c.lookUp(id, visit) })
}

func transaction(c client, place int) int {
	check(c.begin())
	query(c, place)
	for i := range 2 {
		amount, id := int64(10*(i+1)), itemAt(place+i).id
		if count := must(c.update(amount, id)); count != updateCount(amount, id) {
			log.Fatalf("wrong count: %d", count)
		}
	}
	check(c.commit())
	return 1
}

// verified ends the process unless read visits exactly count rows from place.
func verified(place, count int, read func(visit func(*item)) error) int {
	rows := 0
	check(read(func(got *item) {
		if want := itemAt(place + rows); !got.equal(want) {
			log.Fatalf("wrong row: expected %v but got %v", *want, *got)
		}
		rows++
	}))
	if rows != count {
		log.Fatalf("expected %d rows but got %d", count, rows)
	}
	return rows
}

func allocatedBytes() uint64 {
	var stats runtime.MemStats
	runtime.ReadMemStats(&stats)
	return stats.TotalAlloc
}

func cpuNanos() int64 {
	var usage syscall.Rusage
	check(syscall.Getrusage(syscall.RUSAGE_SELF, &usage))
	return usage.Utime.Nano() + usage.Stime.Nano()
}

func must[T any](value T, err error) T {
	check(err)
	return value
}

func check(err error) {
	if err != nil {
		log.Fatal(err)
	}
}
