package crowfoot

import (
	"context"
	"database/sql/driver"
	"errors"
	"io"
	"net"
	"syscall"
	"testing"
	"time"
)

var (
	oneBoolColumn = []byte{1, 0, 0, 0, 0, 0, 0, 0, tagBool}
	oneTrueRow    = []byte{1, 0, 0, 0, 1, 1}
	queryDone     = []byte{1, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0}
)

func scriptedConn() (*conn, *scriptedSocket) {
	wire := &scriptedSocket{}
	return &conn{socket: socket{network: wire}}, wire
}

func TestBeginAndASmallQueryTakeOneWriteAndOneRead(t *testing.T) {
	c, wire := scriptedConn()
	wire.reply(frameStatus, 1, make([]byte, 14)...)
	wire.reply(frameColumns, 2, oneBoolColumn...)
	wire.reply(frameRows, 2, oneTrueRow...)
	wire.reply(frameDone, 2, queryDone...)

	must(c.BeginTx(context.Background(), driver.TxOptions{ReadOnly: true}))
	result := must(c.QueryContext(context.Background(), "SELECT TRUE", nil))
	check(t, result.Next(make([]driver.Value, 1)))
	check(t, result.Close())

	equal(t, c.IsValid(), true)
	equal(t, []int{wire.writes, wire.reads}, []int{1, 1})
}

func TestWorkThatWasSentAndNotAnsweredIsNeverSentAgain(t *testing.T) {
	ctx := context.Background()
	exec := func(query string) func(*conn) error {
		return func(c *conn) error {
			_, err := c.ExecContext(ctx, query, nil)
			return err
		}
	}
	mutate := func(c *conn) error {
		_, err := Mutate(ctx, connExecer{c}, Delete("t", KeySet{All: true}))
		return err
	}
	batch := func(c *conn) error {
		_, err := ExecBatch(ctx, connExecer{c}, Statement{SQL: "DELETE t"})
		return err
	}
	commit := func(c *conn) error { return (&tx{c, ctx}).Commit() }

	for name, c := range map[string]struct {
		work                   func(*conn) error
		inTransaction, unknown bool
	}{
		"update":                    {exec("/* select */ DELETE t"), false, true},
		"mutation":                  {mutate, false, true},
		"batch":                     {batch, false, true},
		"commit":                    {commit, true, true},
		"commit as SQL":             {exec(" commit"), true, true},
		"query":                     {exec("select 1"), false, false},
		"update in a transaction":   {exec("DELETE t"), true, false},
		"mutation in a transaction": {mutate, true, false},
	} {
		t.Run(name, func(t *testing.T) {
			unanswered, _ := scriptedConn()
			unanswered.inTransaction = c.inTransaction
			err := c.work(unanswered)
			equal(t, errors.Is(err, ErrCommitUnknown), c.unknown)
			equal(t, errors.Is(err, driver.ErrBadConn), false)
			equal(t, unanswered.IsValid(), false)

			unsent, wire := scriptedConn()
			wire.writeErr = syscall.EPIPE
			equal(t, errors.Is(c.work(unsent), driver.ErrBadConn), true)
		})
	}
}

func TestAResultThatBreaksOffOrIsMalformedIsAnError(t *testing.T) {
	for name, after := range map[string]func(*scriptedSocket){
		"the socket ends": func(*scriptedSocket) {},
		"a short row":     func(s *scriptedSocket) { s.reply(frameRows, 1, 1, 0, 0, 0, 1) },
		"a short Done":    func(s *scriptedSocket) { s.reply(frameDone, 1, 1) },
		"a wrong frame":   func(s *scriptedSocket) { s.reply(frameReady, 1) },
		"a huge length":   func(s *scriptedSocket) { s.replies.WriteString("\x83\x01\x00\x00\x00\xff\xff\xff\xff") },
	} {
		t.Run(name, func(t *testing.T) {
			c, wire := scriptedConn()
			wire.reply(frameColumns, 1, oneBoolColumn...)
			after(wire)

			result := must(c.QueryContext(context.Background(), "SELECT TRUE", nil))

			failsWith(t, result.Next(make([]driver.Value, 1)), CodeUnavailable, "broke")
			equal(t, c.IsValid(), false)
		})
	}
}

func TestDoneAfterACancelIsNotTheEndOfTheRows(t *testing.T) {
	c, wire := scriptedConn()
	wire.reply(frameColumns, 1, oneBoolColumn...)
	wire.reply(frameDone, 1, queryDone...)
	ctx, cancel := context.WithCancel(context.Background())
	result := must(c.QueryContext(ctx, "DELETE t THEN RETURN b", nil))

	cancel()

	equal(t, errors.Is(result.Next(make([]driver.Value, 1)), ErrCommitUnknown), true)
}

func TestRowsDroppedByACancelDoNotLookLikeAnEmptyResult(t *testing.T) {
	ours, theirs := net.Pipe()
	defer theirs.Close()
	ctx, cancel := context.WithCancel(context.Background())
	go func() {
		theirs.Read(make([]byte, 1000))
		cancel()
		theirs.Read(make([]byte, 1000))
		var replies scriptedSocket
		replies.reply(framePartDone, 1, queryDone...)
		replies.reply(frameDone, 1, queryDone...)
		theirs.Write(replies.replies.Bytes())
	}()
	c := &conn{socket: socket{network: ours}}

	_, err := c.QueryContext(ctx, "SELECT 1; DELETE t", nil)

	equal(t, errors.Is(err, ErrCommitUnknown), true)
}

func TestAServerThatIgnoresCancelIsGivenUp(t *testing.T) {
	defer func(usual time.Duration) { answerGrace = usual }(answerGrace)
	answerGrace = time.Millisecond
	ours, theirs := net.Pipe()
	defer theirs.Close()
	ctx, cancel := context.WithCancel(context.Background())
	go func() {
		theirs.Read(make([]byte, 1))
		cancel()
		io.Copy(io.Discard, theirs)
	}()
	c := &conn{socket: socket{network: ours}}

	_, err := c.QueryContext(ctx, "SELECT 1", nil)

	equal(t, errors.Is(err, context.Canceled) || errors.Is(err, driver.ErrBadConn), true)
	equal(t, c.IsValid(), false)
}

func TestTheReadBufferFollowsALargeFrameAndShrinksAgain(t *testing.T) {
	c, wire := scriptedConn()
	sizes := []int{10, 3 * maxIdleBuffer, 0, minReadBuffer - headerSize}
	for i, size := range sizes {
		wire.reply(frameRows, uint32(i), make([]byte, size)...)
	}

	for i, size := range sizes {
		f := must(c.read())
		equal(t, []int{int(f.id), len(f.payload)}, []int{i, size})
	}
	c.trim()

	equal(t, len(c.in), 0)
}
