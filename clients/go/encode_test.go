package crowfoot

import (
	"database/sql"
	"database/sql/driver"
	"encoding/json"
	"errors"
	"math"
	"math/big"
	"strings"
	"testing"
	"time"
)

type colour int

type shouting string

func (s shouting) Value() (driver.Value, error) {
	if s == "" {
		return nil, errors.New("too quiet")
	}
	return strings.ToUpper(string(s)), nil
}

type node struct {
	Next, Other *node
}

func TestArgumentsThatMeanTheSame(t *testing.T) {
	seven := 7
	for _, pair := range [][2]any{
		{colour(7), int64(7)},
		{uint8(7), int64(7)},
		{&seven, int64(7)},
		{&sql.NullInt32{Int32: 7, Valid: true}, int64(7)},
		{sql.Null[Date]{V: Date{2024, 2, 29}, Valid: true}, Date{2024, 2, 29}},
		{shouting("a"), "A"},
		{[]shouting{"a"}, []string{"A"}},
		{big.NewRat(-25, 2), Numeric("-12.5")},
		{big.NewInt(7), Numeric("7")},
		{(*int)(nil), sql.NullInt64{}},
		{(*time.Time)(nil), sql.NullTime{}},
		{(*Date)(nil), sql.Null[Date]{}},
		{(*big.Rat)(nil), sql.Null[Numeric]{}},
		{(*shouting)(nil), nil},
		{json.RawMessage(nil), (*json.RawMessage)(nil)},
		{[]*int{&seven, nil}, []sql.NullInt64{{Int64: 7, Valid: true}, {}}},
	} {
		equal(t, encoded(t, pair[0]), encoded(t, pair[1]))
	}
	equal(t, encoded(t, []byte(nil)), []byte{tagBytes, 0})
}

func TestABadArgumentIsRefusedAndLeavesNoBytes(t *testing.T) {
	for problem, argument := range map[string]any{
		"UTF-8":             "\xff",
		"too large":         uint64(math.MaxUint64),
		"no exact decimal":  big.NewRat(1, 3),
		"not a day":         Date{2023, 2, 29},
		"less than a":       Interval{Nanos: 1e9},
		"different types":   []any{1, "a"},
		"is unknown":        []any{},
		"no type for map":   map[string]int{},
		"no exported field": struct{ hidden int }{},
		"array or struct":   []any{CommitTimestamp},
		"too quiet":         shouting(""),
		"levels deep":       node{},
	} {
		var e encoder
		e.startFrame(frameExecute, 1)
		e.value(argument)
		failsWith(t, e.endFrame(), CodeInvalidArgument, problem)
		equal(t, len(e.buf), 0)
	}
}

func TestArrayScansEachElementAsScanWould(t *testing.T) {
	withNull := []any{int64(1), nil}
	var nullable []sql.NullInt64
	check(t, Array(&nullable).Scan(withNull))
	equal(t, nullable, []sql.NullInt64{{Int64: 1, Valid: true}, {}})

	var pointers []*string
	check(t, Array(&pointers).Scan(withNull))
	equal(t, *pointers[0] == "1" && pointers[1] == nil, true)
	check(t, Array(&pointers).Scan(nil))
	equal(t, pointers, nil)

	var small []int8
	failsWith(t, Array(&small).Scan(withNull), CodeInvalidArgument, "element 1")
	equal(t, Array(&small).Scan([]any{int64(300)}) != nil, true)
}

func TestDSN(t *testing.T) {
	t.Setenv("CROWFOOT_TOKEN", "from-env")
	const name, added = "projects/p/instances/i/databases/d", "autocommit=true;send_typed_strings=false"
	for dsn, want := range map[string]dataSource{
		name:                                   {"", "from-env", name + ";" + added},
		name + "?SOCKET=/a b;x=1?2;":           {"/a b", "from-env", name + ";x=1?2;" + added},
		"socket=tcp:localhost:1;socketToken=t": {"tcp:localhost:1", "t", added},
		name + ";sendTypedStrings=true":        {"", "from-env", name + ";sendTypedStrings=true;autocommit=true"},
	} {
		equal(t, must(parseDSN(dsn)), want)
	}
	_, err := sql.Open("crowfoot", name+";autocommit=false")
	failsWith(t, err, CodeInvalidArgument, "BeginTx")
}
