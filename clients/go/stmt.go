package crowfoot

import (
	"context"
	"database/sql"
	"database/sql/driver"
	"maps"
	"strings"
)

// Options are settings by name, with values written as in a DSN. Among a statement's arguments they
// hold for that statement alone. See also [WithTxOptions].
type Options map[string]string

// Execer is a *sql.DB, *sql.Conn or *sql.Tx of this driver.
type Execer interface {
	ExecContext(ctx context.Context, query string, args ...any) (sql.Result, error)
}

// Statement is SQL with the arguments that ExecContext would take.
type Statement struct {
	SQL  string
	Args []any
}

// Column is the name of a column or parameter, and of its type in the database's dialect.
type Column struct {
	Name string
	Type string
}

// ExecBatch runs statements that are all DML or all DDL in one call to Spanner, and returns their
// update counts. With an error it returns the counts of those that ran before the one that failed.
// Outside a transaction, DML is committed together or not at all.
func ExecBatch(ctx context.Context, db Execer, statements ...Statement) (counts []int64, err error) {
	err = run(ctx, db, func(ctx context.Context, c *conn) error {
		r := c.start(ctx, frameExecuteBatch)
		r.mayCommit = !c.inTransaction
		c.out.u8(flagMayFail)
		c.out.count(len(statements))
		for _, statement := range statements {
			c.out.statement(statement.SQL, namedValues(statement.Args))
		}
		reply, err := c.call(r, frameBatchResult)
		if failure, ok := err.(*Error); ok {
			counts = failure.counts
			return err
		}
		counts = reply.counts()
		return c.checked(r, &reply)
	})
	return counts, err
}

// Describe returns the types of a statement's parameters and columns without running it.
func Describe(ctx context.Context, db Execer, query string) (parameters, columns []Column, err error) {
	err = run(ctx, db, func(ctx context.Context, c *conn) error {
		r := c.start(ctx, frameDescribe)
		c.out.u8(flagMayFail)
		c.out.statement(query, nil)
		reply, err := c.call(r, frameDescription)
		if err != nil {
			return err
		}
		reply.u8()
		parameters = c.named(reply.fields(0))
		columns = c.named(reply.fields(0))
		return c.checked(r, &reply)
	})
	return parameters, columns, err
}

func (c *conn) named(fields []field) []Column {
	columns := make([]Column, len(fields))
	for i, f := range fields {
		columns[i] = Column{f.name, f.typeName(c.postgres)}
	}
	return columns
}

func run(ctx context.Context, db Execer, work command) error {
	_, err := db.ExecContext(ctx, "", work)
	return err
}

func (e *encoder) statement(query string, args []driver.NamedValue) {
	var options Options
	parameters := len(args)
	for _, arg := range args {
		if more, ok := arg.Value.(Options); ok {
			parameters--
			options = merged(options, more)
		}
	}
	e.string(query)
	e.count(parameters)
	for _, arg := range args {
		if _, ok := arg.Value.(Options); !ok {
			e.string(strings.TrimPrefix(arg.Name, "@"))
			e.value(arg.Value)
		}
	}
	e.options(options)
}

func merged(base, more Options) Options {
	all := make(Options, len(base)+len(more))
	maps.Copy(all, base)
	maps.Copy(all, more)
	return all
}

func namedValues[T any](args []T) []driver.NamedValue {
	named := make([]driver.NamedValue, len(args))
	for i, arg := range args {
		named[i].Value = arg
		if byName, ok := named[i].Value.(sql.NamedArg); ok {
			named[i].Name, named[i].Value = byName.Name, byName.Value
		}
	}
	return named
}

type stmt struct {
	conn  *conn
	query string
}

func (*stmt) Close() error {
	return nil
}

// NumInput leaves the counting to the server, which has the lexer.
func (*stmt) NumInput() int {
	return -1
}

func (s *stmt) ExecContext(ctx context.Context, args []driver.NamedValue) (driver.Result, error) {
	return s.conn.ExecContext(ctx, s.query, args)
}

func (s *stmt) QueryContext(ctx context.Context, args []driver.NamedValue) (driver.Rows, error) {
	return s.conn.QueryContext(ctx, s.query, args)
}

func (s *stmt) Exec(args []driver.Value) (driver.Result, error) {
	return s.ExecContext(context.Background(), namedValues(args))
}

func (s *stmt) Query(args []driver.Value) (driver.Rows, error) {
	return s.QueryContext(context.Background(), namedValues(args))
}
