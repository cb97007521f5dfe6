package crowfoot

import (
	"context"
	"time"
)

const (
	mutationInsert = iota + 1
	mutationUpdate
	mutationInsertOrUpdate
	mutationReplace
	mutationDelete
)

// Mutation is a write that needs no SQL. Its values are read when it is passed to [Mutate].
type Mutation struct {
	kind    byte
	table   string
	columns []string
	rows    [][]any
	keys    KeySet
}

// Key is the parts of a primary key, or its first parts as an end of a range.
type Key []any

// KeyRange is the keys between two others. A closed end is part of it.
type KeyRange struct {
	Start, End             Key
	StartClosed, EndClosed bool
}

// KeySet is the union of all that it names.
type KeySet struct {
	All    bool
	Keys   []Key
	Ranges []KeyRange
}

// Insert adds rows, and fails the commit if one exists.
func Insert(table string, columns []string, rows ...[]any) Mutation {
	return Mutation{kind: mutationInsert, table: table, columns: columns, rows: rows}
}

// Update changes rows, and fails the commit if one is missing.
func Update(table string, columns []string, rows ...[]any) Mutation {
	return Mutation{kind: mutationUpdate, table: table, columns: columns, rows: rows}
}

// InsertOrUpdate adds or changes rows. Columns that it does not name keep their values.
func InsertOrUpdate(table string, columns []string, rows ...[]any) Mutation {
	return Mutation{kind: mutationInsertOrUpdate, table: table, columns: columns, rows: rows}
}

// Replace deletes rows that exist and inserts them afresh.
func Replace(table string, columns []string, rows ...[]any) Mutation {
	return Mutation{kind: mutationReplace, table: table, columns: columns, rows: rows}
}

// Delete removes the rows with these keys, whether or not they exist.
func Delete(table string, keys KeySet) Mutation {
	return Mutation{kind: mutationDelete, table: table, keys: keys}
}

// Mutate commits the mutations together and returns the commit's timestamp. In a transaction it
// buffers them until Commit instead, and returns the zero time.
func Mutate(ctx context.Context, db Execer, mutations ...Mutation) (committed time.Time, err error) {
	err = run(ctx, db, func(ctx context.Context, c *conn) error {
		r := c.start(ctx, frameMutate)
		r.mayCommit = !c.inTransaction
		c.out.u8(flagMayFail)
		c.out.count(len(mutations))
		for i := range mutations {
			c.out.mutation(&mutations[i])
		}
		reply, err := c.call(r, frameCommitResult)
		if err != nil {
			return err
		}
		committed = reply.timestampCell()
		return c.checked(r, &reply)
	})
	return committed, err
}

func (e *encoder) mutation(m *Mutation) {
	if m.kind == 0 {
		e.fail("a Mutation must come from Insert, Update, InsertOrUpdate, Replace or Delete")
	}
	e.u8(m.kind)
	e.string(m.table)
	if m.kind == mutationDelete {
		e.keySet(m.keys)
		return
	}
	e.count(len(m.columns))
	for _, column := range m.columns {
		e.string(column)
	}
	e.count(len(m.rows))
	for _, row := range m.rows {
		e.values(row)
	}
}

func (e *encoder) keySet(keys KeySet) {
	e.bool(keys.All)
	e.count(len(keys.Keys))
	for _, key := range keys.Keys {
		e.values(key)
	}
	e.count(len(keys.Ranges))
	for _, r := range keys.Ranges {
		e.values(r.Start)
		e.bool(r.StartClosed)
		e.values(r.End)
		e.bool(r.EndClosed)
	}
}

func (e *encoder) values(values []any) {
	e.count(len(values))
	for _, v := range values {
		e.value(v)
	}
}
