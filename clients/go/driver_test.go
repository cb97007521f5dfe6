package crowfoot

import (
	"context"
	"database/sql"
	"encoding/json"
	"errors"
	"math"
	"reflect"
	"strings"
	"sync"
	"testing"
	"time"
)

func TestPositionalAndNamedParameters(t *testing.T) {
	db := openDB(t)
	insert := must(db.Prepare("INSERT INTO t (k, v) VALUES (?, ?)"))
	defer insert.Close()

	equal(t, must(must(insert.Exec(2, "it's ?")).RowsAffected()), int64(1))
	must(insert.Exec(3, nil))

	equal(t, scalar[string](t, db.QueryRow("SELECT v FROM t WHERE k = @k", sql.Named("k", 2))), "it's ?")
	equal(t, scalar[*string](t, db.QueryRow("SELECT v FROM t WHERE k = @k", 3)), nil)
	equal(t, scalar[int](t, db.QueryRow("SELECT COUNT(*) FROM t WHERE k IN UNNEST(?)", []int{1, 3, 9})), 2)
	equal(t, db.QueryRow("SELECT v FROM t WHERE k = 9").Scan(new(string)), sql.ErrNoRows)
	_, err := insert.Exec(4)
	equal(t, ErrorCode(err), CodeInvalidArgument)
}

func TestAStringTakesItsTypeFromTheSQL(t *testing.T) {
	db := openDB(t)

	must(db.Exec("UPDATE t SET n = ?, d = ?, j = ? WHERE k = 1", "1.5", "2024-02-29", `{"a":1}`))

	var n string
	var d Date
	var j json.RawMessage
	check(t, db.QueryRow("SELECT n, d, j FROM t").Scan(&n, &d, &j))
	equal(t, []string{n, d.String(), string(j)}, []string{"1.5", "2024-02-29", `{"a":1}`})
	equal(t, scalar[string](t, db.QueryRow("SELECT CAST(? AS STRING)", "text")), "text")
	equal(t, scalar[string](t, db.QueryRow("SELECT ?", "text", Options{"send_typed_strings": "true"})), "text")
}

func TestEveryTypeComesBack(t *testing.T) {
	db := openDB(t)
	last := time.Date(9999, 12, 31, 23, 59, 59, 999999999, time.UTC)
	type pair struct {
		K int
		V string
	}
	for _, c := range []struct {
		expression string
		argument   any
		result     any
		typeName   string
	}{
		{"?", true, true, "BOOL"},
		{"?", math.MinInt64, int64(math.MinInt64), "INT64"},
		{"?", float32(0.1), float32(0.1), "FLOAT32"},
		{"?", math.Inf(1), math.Inf(1), "FLOAT64"},
		{"?", Numeric("-99999999999999999999999999999.999999999"), "-99999999999999999999999999999.999999999", "NUMERIC"},
		{"?", []byte{}, []byte{}, "BYTES"},
		{"?", Date{1, 1, 1}, time.Time{}, "DATE"},
		{"?", last, last, "TIMESTAMP"},
		{"?", json.RawMessage("[1]"), []byte("[1]"), "JSON"},
		{"? /* echoed */", Interval{-1, 2, -3, 4000}, Interval{-1, 2, -3, 4000}, "INTERVAL"},
		{"? /* echoed */", [16]byte{15: 1}, "00000000-0000-0000-0000-000000000001", "UUID"},
		{"?", sql.NullFloat64{}, nil, "FLOAT64"},
		{"?", []*string{nil}, []any{nil}, "ARRAY<STRING>"},
		{"[?]", pair{1, "a"}, []any{Struct{{"K", int64(1)}, {"V", "a"}}}, "ARRAY<STRUCT<K INT64, V STRING>>"},
	} {
		t.Run(c.typeName, func(t *testing.T) {
			rows, err := db.Query("SELECT "+c.expression+", "+c.expression, c.argument, c.argument)
			check(t, err)
			defer rows.Close()
			column := must(rows.ColumnTypes())[0]
			equal(t, column.DatabaseTypeName(), c.typeName)
			var got any
			rows.Next()
			check(t, rows.Scan(&got, reflect.New(column.ScanType()).Interface()))
			equal(t, got, c.result)
		})
	}
}

func TestPostgreSQL(t *testing.T) {
	db := must(sql.Open("crowfoot", testDSN(t, "CROWFOOT_TEST_PG_DSN")))
	defer db.Close()
	must(db.Exec("create table p (k bigint primary key, n numeric, tags bigint[])"))

	inserted := db.QueryRow("insert into p values ($1, $2, $3) returning n", 1, Numeric("NaN"), []int{1})

	equal(t, scalar[string](t, inserted), "NaN")
	parameters, columns, err := Describe(context.Background(), db, "select n, tags from p where k = ?")
	check(t, err)
	equal(t, append(parameters, columns...), []Column{{"p1", "BIGINT"}, {"n", "NUMERIC"}, {"tags", "BIGINT[]"}})
}

func TestErrorsHaveCodeAndState(t *testing.T) {
	db := openDB(t)

	_, err := db.Exec("INSERT INTO t (k) VALUES (1)")

	var failure *Error
	equal(t, errors.As(err, &failure), true)
	equal(t, []string{failure.Code.String(), failure.SQLState}, []string{"ALREADY_EXISTS", "23505"})
	misspelled := must(sql.Open("crowfoot", testDSN(t, "CROWFOOT_TEST_DSN")+";rpcPriority=HUGE"))
	defer misspelled.Close()
	failsWith(t, misspelled.Ping(), CodeInvalidArgument, "HIGH")
}

func TestCommitAndRollback(t *testing.T) {
	db := openDB(t)
	ctx := context.Background()
	for k, end := range map[int]func(*sql.Tx) error{2: (*sql.Tx).Commit, 4: (*sql.Tx).Rollback} {
		tx := must(db.Begin())
		must(tx.Exec("INSERT INTO t (k) VALUES (?)", k))
		_, err := tx.Exec("DELETE FROM ghost WHERE TRUE")
		failsWith(t, err, CodeInvalidArgument, "ghost")
		equal(t, must(Mutate(ctx, tx, Insert("t", []string{"k"}, []any{k + 1}))).IsZero(), true)
		check(t, end(tx))
	}
	check(t, must(db.Begin()).Commit())

	equal(t, keys(t, db), []int{1, 2, 3})
}

func TestTransactionOptions(t *testing.T) {
	db := openDB(t)
	ctx := context.Background()
	before := must(Mutate(ctx, db, Insert("t", []string{"k"}, []any{2})))
	must(db.Exec("DELETE FROM t WHERE TRUE"))

	stale := WithTxOptions(ctx, Options{"read_only_staleness": "READ_TIMESTAMP " + before.Format(time.RFC3339Nano)})
	tx := must(db.BeginTx(stale, &sql.TxOptions{ReadOnly: true}))
	equal(t, scalar[int](t, tx.QueryRow("SELECT COUNT(*) FROM t")), 2)
	_, err := tx.Exec("DELETE FROM t WHERE TRUE")
	equal(t, ErrorCode(err), CodeFailedPrecondition)
	check(t, tx.Rollback())

	tx = must(db.BeginTx(ctx, &sql.TxOptions{Isolation: sql.LevelRepeatableRead}))
	equal(t, scalar[string](t, tx.QueryRow("SHOW VARIABLE ISOLATION_LEVEL")), "REPEATABLE_READ")
	check(t, tx.Rollback())

	_, err = db.BeginTx(ctx, &sql.TxOptions{Isolation: sql.LevelReadCommitted})
	failsWith(t, err, CodeInvalidArgument, "Read Committed")
	_, err = db.BeginTx(WithTxOptions(ctx, Options{"transaction_tga": "x"}), nil)
	failsWith(t, err, CodeInvalidArgument, "transaction_tag")
	equal(t, keys(t, db), []int{})
}

func TestRunTransactionRunsAgainWhenTheDataHasChanged(t *testing.T) {
	db := openDB(t)
	var failures []error

	check(t, RunTransaction(context.Background(), db, nil, func(ctx context.Context, tx *sql.Tx) error {
		v := scalar[string](t, tx.QueryRow("SELECT v FROM t WHERE k = 1"))
		_, err := tx.Exec("UPDATE t SET v = ? WHERE k = 1 -- meets a rival", v+"!")
		failures = append(failures, err)
		return err
	}))

	equal(t, len(failures) == 2 && errors.Is(failures[0], ErrResultChanged), true)
	equal(t, scalar[string](t, db.QueryRow("SELECT v FROM t")), "rival!")
}

func TestBatchesAndMutations(t *testing.T) {
	db := openDB(t)
	ctx := context.Background()
	insert := func(k int) Statement { return Statement{"INSERT INTO t (k) VALUES (@k)", []any{sql.Named("k", k)}} }

	equal(t, must(ExecBatch(ctx, db, insert(2), insert(3), insert(4), insert(5))), []int64{1, 1, 1, 1})
	counts, err := ExecBatch(ctx, db, insert(6), insert(1))
	equal(t, ErrorCode(err), CodeAlreadyExists)
	equal(t, counts, []int64{1})

	committed := must(Mutate(ctx, db,
		Delete("t", KeySet{Keys: []Key{{5}}, Ranges: []KeyRange{{Start: Key{2}, End: Key{4}, StartClosed: true}}}),
		Update("t", []string{"k", "seen"}, []any{4, CommitTimestamp}),
		InsertOrUpdate("t", []string{"k", "v"}, []any{4, "b"}, []any{7, "c"}),
		Replace("t", []string{"k"}, []any{1})))

	equal(t, keys(t, db), []int{1, 4, 7})
	equal(t, scalar[time.Time](t, db.QueryRow("SELECT seen FROM t WHERE k = 4")), committed)
	equal(t, scalar[*string](t, db.QueryRow("SELECT v FROM t WHERE k = 1")), nil)
}

func TestStatementsRunWhileALargeResultIsOpen(t *testing.T) {
	db := openDB(t)
	tx := must(db.Begin())
	rows := must(tx.Query("SELECT k, v FROM many"))
	next := 0
	for ; rows.Next(); next++ {
		if next%1000 == 1 {
			must(tx.Exec("INSERT INTO t (k) VALUES (?)", next+1))
		}
		var k int
		var v sql.RawBytes
		check(t, rows.Scan(&k, &v))
		equal(t, k == next && string(v) == strings.Repeat("x", 1000), true)
	}
	check(t, rows.Err())
	equal(t, next, 3000)

	endless := must(tx.Query("SELECT k, v FROM endless"))
	equal(t, endless.Next(), true)
	check(t, endless.Close())

	check(t, tx.Commit())
	equal(t, keys(t, db), []int{1, 2, 1002, 2002})
}

func TestTheEndOfAContextCancelsAndKeepsTheConnection(t *testing.T) {
	db := openDB(t)
	conn := must(db.Conn(context.Background()))
	defer conn.Close()

	soon, cancel := context.WithTimeout(context.Background(), 50*time.Millisecond)
	defer cancel()
	_, err := conn.ExecContext(soon, "DELETE FROM t WHERE TRUE -- never answered")
	equal(t, errors.Is(err, context.DeadlineExceeded), true)

	ctx, cancel := context.WithCancel(context.Background())
	rows := must(conn.QueryContext(ctx, "SELECT k, v FROM many -- stalls"))
	equal(t, rows.Next(), true)
	time.AfterFunc(20*time.Millisecond, cancel)
	for rows.Next() {
	}
	equal(t, errors.Is(rows.Err(), context.Canceled), true)

	equal(t, scalar[int](t, conn.QueryRowContext(context.Background(), "SELECT COUNT(*) FROM t")), 1)
}

func TestNothingLeaksThroughThePool(t *testing.T) {
	db := openDB(t)
	db.SetMaxOpenConns(1)
	ctx := context.Background()
	conn := must(db.Conn(ctx))
	for _, statement := range []string{"SET RPC_PRIORITY = 'LOW'", "BEGIN", "DELETE FROM t WHERE TRUE"} {
		must(conn.ExecContext(ctx, statement))
	}
	equal(t, scalar[string](t, conn.QueryRowContext(ctx, "SHOW VARIABLE RPC_PRIORITY")), "LOW")

	conn.Close()

	equal(t, scalar[string](t, db.QueryRow("SHOW VARIABLE RPC_PRIORITY")), "PRIORITY_UNSPECIFIED")
	equal(t, keys(t, db), []int{1})
}

func TestConcurrentQueriesWithContextsThatEndAtAnyMoment(t *testing.T) {
	db := openDB(t)
	db.SetMaxOpenConns(4)
	var workers sync.WaitGroup
	for worker := range 8 {
		workers.Add(1)
		go func() {
			defer workers.Done()
			for i := range 20 {
				ctx, cancel := context.WithTimeout(context.Background(), time.Duration(i*i)*100*time.Microsecond)
				var got int
				err := db.QueryRowContext(ctx, "SELECT ?", worker*100+i).Scan(&got)
				cancel()
				if err == nil && got != worker*100+i || err != nil && !errors.Is(err, context.DeadlineExceeded) {
					t.Errorf("query %d of worker %d gave %d, %v", i, worker, got, err)
				}
			}
		}()
	}
	workers.Wait()
	equal(t, keys(t, db), []int{1})
}
