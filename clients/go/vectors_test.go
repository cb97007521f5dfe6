package crowfoot

import (
	"bytes"
	"context"
	"database/sql"
	"database/sql/driver"
	"encoding/hex"
	"encoding/json"
	"errors"
	"io"
	"math"
	"os"
	"strings"
	"testing"
	"time"
)

var vectorTime = time.Date(2024, 2, 29, 12, 34, 56, 123456700, time.UTC)

// vectors hands out the lines of the file, and fails the test if any goes unused.
type vectors struct {
	t      *testing.T
	all    map[string][]byte
	unused map[string]bool
}

func loadVectors(t *testing.T, prefixes ...string) *vectors {
	path := os.Getenv("CROWFOOT_VECTORS")
	if path == "" {
		path = "../../docs/protocol-vectors.txt"
	}
	v := &vectors{t, map[string][]byte{}, map[string]bool{}}
	for _, line := range strings.Split(string(must(os.ReadFile(path))), "\n") {
		name, digits, _ := strings.Cut(strings.TrimSpace(line), " ")
		for _, prefix := range prefixes {
			if strings.HasPrefix(name, prefix) {
				v.all[name], v.unused[name] = must(hex.DecodeString(digits)), true
			}
		}
	}
	t.Cleanup(func() { equal(t, v.unused, map[string]bool{}) })
	return v
}

func (v *vectors) get(name string) []byte {
	if v.all[name] == nil {
		v.t.Fatalf("there is no vector %s", name)
	}
	delete(v.unused, name)
	return bytes.Clone(v.all[name])
}

func TestValueVectors(t *testing.T) {
	type resultOnly struct{}
	type idName struct {
		ID   int     `spanner:"id"`
		Name *string `spanner:"name"`
	}
	type tagged struct {
		Tags []string `spanner:"tags"`
	}
	uuid := [16]byte(must(hex.DecodeString("00112233445566778899aabbccddeeff")))
	halfBefore := time.Unix(-1, 5e8).UTC()
	interval := Interval{14, -3, -2, 5e8}
	v := loadVectors(t, "value.")

	for name, c := range map[string]struct{ argument, result any }{
		"null":               {nil, nil},
		"untyped":            {resultOnly{}, "2024-02-29"},
		"bool":               {true, true},
		"int64":              {int8(-2), int64(-2)},
		"int64.null":         {sql.NullInt64{}, nil},
		"float64":            {1.5, 1.5},
		"float64.infinity":   {math.Inf(-1), math.Inf(-1)},
		"float32":            {float32(-0.25), float32(-0.25)},
		"timestamp":          {vectorTime.In(time.FixedZone("", 3600)), vectorTime},
		"timestamp.negative": {halfBefore, halfBefore},
		"timestamp.min":      {time.Time{}, time.Time{}},
		"date":               {Date{2024, 2, 29}, time.Date(2024, 2, 29, 0, 0, 0, 0, time.UTC)},
		"date.min":           {Date{1, 1, 1}, time.Time{}},
		"string":             {"hé😀", "hé😀"},
		"string.empty":       {"", ""},
		"bytes":              {[]byte{0, 255, 16}, []byte{0, 255, 16}},
		"numeric":            {Numeric("-12.5"), "-12.5"},
		"json":               {json.RawMessage(`{"a":1}`), []byte(`{"a":1}`)},
		"proto":              {Proto{"a.B", []byte{8, 1}}, []byte{8, 1}},
		"enum":               {Enum{"a.E", 3}, int64(3)},
		"interval":           {interval, interval},
		"uuid":               {uuid, "00112233-4455-6677-8899-aabbccddeeff"},
		"pg_numeric":         {resultOnly{}, "NaN"},
		"pg_jsonb":           {resultOnly{}, []byte("[1]")},
		"pg_oid":             {resultOnly{}, int64(7)},
		"array":              {[]any{1, nil, 3}, []any{int64(1), nil, int64(3)}},
		"array.empty":        {[]string{}, []any{}},
		"array.null":         {[]string(nil), nil},
		"struct":             {idName{ID: 1}, Struct{{"id", int64(1)}, {"name", nil}}},
		"nested":             {[]*tagged{{[]string{"x"}}, nil}, []any{Struct{{"tags", []any{"x"}}}, nil}},
	} {
		want := v.get("value." + name)
		t.Run(name, func(t *testing.T) {
			if _, skip := c.argument.(resultOnly); !skip {
				equal(t, encoded(t, c.argument), want)
			}
			d := decoder{buf: want}
			valueType := d.valueType(0)
			equal(t, d.cell(&valueType), c.result)
			equal(t, d.bad || len(d.buf) > 0, false)
		})
	}
	equal(t, encoded(t, CommitTimestamp), v.get("value.commit_timestamp"))
}

func TestFrameVectors(t *testing.T) {
	v := loadVectors(t, "request.", "reply.")
	ctx := context.Background()
	wire := &scriptedSocket{}
	c := &conn{socket: socket{network: wire}}
	db := connExecer{c}
	// expect gives the next request the vector's id, and has these replies ready for it.
	expect := func(request string, replies ...string) func() {
		want := v.get("request." + request)
		c.lastID = uint32(want[1]) - 1
		for _, name := range replies {
			reply := v.get("reply." + name)
			if reply[1] != 0 {
				reply[1] = want[1]
			}
			wire.replies.Write(reply)
		}
		return func() {
			t.Helper()
			equal(t, wire.requests.Next(math.MaxInt), want)
		}
	}

	sent := expect("startup", "ready")
	check(t, c.startup(ctx, "projects/p/instances/i/databases/d", "secret"))
	sent()

	sent = expect("execute", "columns", "rows", "done.query")
	result := must(c.QueryContext(ctx, "SELECT ?", namedValues([]any{7})))
	equal(t, result.Columns(), []string{"id", "name"})
	row := make([]driver.Value, 2)
	for _, want := range [][]driver.Value{{int64(1), "a"}, {int64(2), nil}} {
		check(t, result.Next(row))
		equal(t, row, want)
	}
	equal(t, result.Next(row), io.EOF)
	sent()

	sent = expect("execute.named", "done.dml")
	done := must(db.ExecContext(ctx, "DELETE FROM t WHERE k = @k", sql.Named("k", "a"), Options{"statement_tag": "x"}))
	equal(t, must(done.RowsAffected()), int64(3))
	sent()

	sent = expect("describe", "description")
	parameters, columns, err := Describe(ctx, db, "SELECT @a")
	check(t, err)
	equal(t, append(parameters, columns...), []Column{{"a", "INT64"}, {"id", "INT64"}, {"name", "STRING"}})
	sent()

	batch := []Statement{{"DELETE FROM t WHERE k = ?", []any{1}}, {"DELETE FROM t WHERE k = ?", []any{2}}}
	sent = expect("execute_batch", "batch_result")
	equal(t, must(ExecBatch(ctx, db, batch...)), []int64{1, 0})
	sent()

	sent = expect("execute_batch", "status.error")
	counts, err := ExecBatch(ctx, db, batch...)
	equal(t, counts, []int64{1})
	equal(t, err, error(&Error{Code: CodeAlreadyExists, SQLState: "23505", Message: "Row exists", counts: counts}))
	sent()

	sent = expect("begin", "status.ok")
	tx := must(c.BeginTx(WithTxOptions(ctx, Options{"readonly": "true"}), driver.TxOptions{}))
	sent()
	sent = expect("commit", "commit_result")
	check(t, tx.Commit())
	sent()
	sent = expect("rollback", "status.ok")
	check(t, tx.Rollback())
	sent()

	sent = expect("mutate", "commit_result")
	equal(t, must(Mutate(ctx, db, Insert("t", []string{"k", "at"}, []any{1, CommitTimestamp}))), vectorTime)
	sent()
	sent = expect("mutate.delete", "commit_result")
	must(Mutate(ctx, db, Delete("t", KeySet{Keys: []Key{{1}}, Ranges: []KeyRange{{Start: Key{2}, End: Key{5}, StartClosed: true}}})))
	sent()

	sent = expect("reset", "status.ok")
	equal(t, c.IsValid(), true)
	sent()

	for name, frameType := range map[string]byte{"cancel": frameCancel, "close_result": frameCloseResult} {
		sent = expect(name)
		c.signal(frameType, 2, nil)
		sent()
	}
	sent = expect("credit")
	c.signal(frameCredit, 2, []byte{0, 0, 8, 0})
	sent()

	sent = expect("ping", "status.fatal")
	equal(t, errors.Is(c.Ping(ctx), driver.ErrBadConn), true)
	equal(t, c.broken.Message, "The server is shutting down")
	sent()

	// This client closes the socket instead.
	v.get("request.close")
}

func TestScriptVectors(t *testing.T) {
	v := loadVectors(t, "script.")
	wire := &scriptedSocket{}
	wire.replies.Write(append(v.get("script.part_done"), v.get("script.done")...))
	c := &conn{socket: socket{network: wire}, lastID: 2}

	result := must(c.ExecContext(context.Background(), "DELETE FROM a; DELETE FROM b", nil))

	equal(t, wire.requests.Bytes(), v.get("script.execute"))
	equal(t, must(result.RowsAffected()), int64(5))
}

func encoded(t *testing.T, value any) []byte {
	t.Helper()
	var e encoder
	e.value(value)
	if e.err != nil {
		t.Fatal(e.err)
	}
	return e.buf
}
