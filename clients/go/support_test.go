package crowfoot

import (
	"bytes"
	"context"
	"database/sql"
	"net"
	"os"
	"reflect"
	"strings"
	"testing"
	"time"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func check(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func equal[T any](t *testing.T, got, want T) {
	t.Helper()
	if !reflect.DeepEqual(got, want) {
		t.Fatalf("got %#v, want %#v", got, want)
	}
}

func failsWith(t *testing.T, err error, code Code, text string) {
	t.Helper()
	if ErrorCode(err) != code || !strings.Contains(err.Error(), text) {
		t.Fatalf("got %v, want %v with %q", err, code, text)
	}
}

// testDSN returns a database that GoClientIT has set up, with the answers that it scripts.
func testDSN(t *testing.T, variable string) string {
	dsn := os.Getenv(variable)
	if dsn == "" && os.Getenv("CI") == "true" {
		t.Fatal(variable, "is not set")
	} else if dsn == "" {
		t.Skip("needs a server and a database: run `mvn verify` in the repository's root")
	}
	return dsn
}

// openDB opens the GoogleSQL database, whose table t then holds only (1, 'a').
func openDB(t *testing.T) *sql.DB {
	db := must(sql.Open("crowfoot", testDSN(t, "CROWFOOT_TEST_DSN")))
	t.Cleanup(func() { db.Close() })
	must(Mutate(context.Background(), db, Delete("t", KeySet{All: true}), Insert("t", []string{"k", "v"}, []any{1, "a"})))
	return db
}

func scalar[T any](t *testing.T, row *sql.Row) (value T) {
	t.Helper()
	check(t, row.Scan(&value))
	return value
}

func keys(t *testing.T, db *sql.DB) (found []int) {
	t.Helper()
	check(t, db.QueryRow("SELECT ARRAY(SELECT k FROM t ORDER BY k)").Scan(Array(&found)))
	return found
}

// scriptedSocket has its replies ready, and ends when they are used up.
type scriptedSocket struct {
	net.Conn
	requests, replies bytes.Buffer
	reads, writes     int
	writeErr          error
}

func (s *scriptedSocket) Read(p []byte) (int, error) {
	s.reads++
	return s.replies.Read(p)
}

func (s *scriptedSocket) Write(p []byte) (int, error) {
	s.writes++
	if s.writeErr != nil {
		return 0, s.writeErr
	}
	return s.requests.Write(p)
}

func (*scriptedSocket) SetDeadline(time.Time) error { return nil }
func (*scriptedSocket) Close() error                { return nil }

func (s *scriptedSocket) reply(frameType byte, id uint32, payload ...byte) {
	var e encoder
	e.u8(frameType)
	e.u32(id)
	e.bytes(payload)
	s.replies.Write(e.buf)
}

type connExecer struct {
	*conn
}

func (c connExecer) ExecContext(ctx context.Context, query string, args ...any) (sql.Result, error) {
	return c.conn.ExecContext(ctx, query, namedValues(args))
}
