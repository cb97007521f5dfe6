package crowfoot

import (
	"database/sql"
	"testing"
)

// firstColumns reads each result set, and gives the values of its first column.
func firstColumns(t *testing.T, result *sql.Rows) (sets [][]int) {
	t.Helper()
	for more := true; more; more = result.NextResultSet() {
		var set []int
		for result.Next() {
			var value int
			check(t, result.Scan(&value))
			set = append(set, value)
		}
		sets = append(sets, set)
	}
	check(t, result.Err())
	return sets
}

func TestEachStatementOfAStringIsAResultSet(t *testing.T) {
	db := openDB(t)

	result := must(db.Query(`INSERT INTO t (k, v) VALUES (?, 'a;b'); SELECT k FROM t ORDER BY k;
		DELETE FROM t WHERE k = ? THEN RETURN k; SELECT k FROM t WHERE FALSE; INSERT INTO t (k) VALUES (3); -- end`, 2, 1))

	equal(t, firstColumns(t, result), [][]int{nil, {1, 2}, {1}, nil, nil})
	equal(t, keys(t, db), []int{2, 3})
}

func TestResultSetsMayBeSkippedOrLeftUnread(t *testing.T) {
	db := openDB(t)
	db.SetMaxOpenConns(1)
	const large = "SELECT REPEAT('x', 100000) FROM UNNEST(GENERATE_ARRAY(1, 30))"

	result := must(db.Query(large + "; SELECT 7; " + large + "; INSERT INTO t (k) VALUES (2)"))
	equal(t, result.Next() && result.NextResultSet() && result.Next(), true)
	var seven int
	check(t, result.Scan(&seven))
	check(t, result.Close())

	equal(t, seven, 7)
	equal(t, keys(t, db), []int{1, 2})
}

func TestExecRunsAStringWholeOrNotAtAll(t *testing.T) {
	db := openDB(t)

	_, err := db.Exec("INSERT INTO t (k) VALUES (2); INSERT INTO t (k) VALUES (1)")
	equal(t, ErrorCode(err), CodeAlreadyExists)
	equal(t, keys(t, db), []int{1})

	result := must(db.Exec("INSERT INTO t (k) VALUES (@k); UPDATE t SET v = 'x' WHERE k <= @k", sql.Named("k", 2)))
	equal(t, must(result.RowsAffected()), int64(3))
}

func TestASettingInAStringDoesNotLeakThroughThePool(t *testing.T) {
	db := openDB(t)
	db.SetMaxOpenConns(1)

	check(t, must(db.Query("SELECT 1; SET readonly = true; SHOW VARIABLE readonly")).Close())

	equal(t, scalar[bool](t, db.QueryRow("SHOW VARIABLE readonly")), false)
}

func TestLastInsertIDIsTheOneValueReturned(t *testing.T) {
	db := openDB(t)

	equal(t, must(must(db.Exec("INSERT INTO t (k) VALUES (42) then return k")).LastInsertId()), int64(42))

	for _, statement := range []string{
		"INSERT INTO t (k) VALUES (2)",
		"INSERT INTO t (k) VALUES (3), (4) THEN RETURN k",
		"INSERT INTO t (k) VALUES (5) THEN RETURN k, k",
		"INSERT INTO t (k) VALUES (6) THEN RETURN k; INSERT INTO t (k) VALUES (7)",
	} {
		_, err := must(db.Exec(statement)).LastInsertId()
		failsWith(t, err, CodeFailedPrecondition, "one INT64 in one row")
	}
}
