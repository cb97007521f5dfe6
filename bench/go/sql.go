package main

import (
	"context"
	"database/sql"
	"fmt"
	"time"

	_ "crowfoot.dev/crowfoot"
	_ "github.com/googleapis/go-sql-spanner"
)

// sqlClient is the database/sql code that both Crowfoot and go-sql-spanner run.
type sqlClient struct {
	db *sql.DB
	tx *sql.Tx
	// on is the transaction, or outside one the pool.
	on interface {
		QueryContext(context.Context, string, ...any) (*sql.Rows, error)
		ExecContext(context.Context, string, ...any) (sql.Result, error)
	}
}

func connectSQL(driver, dsn string) (client, error) {
	db, err := sql.Open(driver, dsn)
	return &sqlClient{db: db, on: db}, err
}

func (c *sqlClient) scan(rows int64, visit func(*item)) error {
	return c.read(selectItem+" LIMIT ?", rows, visit)
}

func (c *sqlClient) lookUp(id int64, visit func(*item)) error {
	return c.read(selectItem+" WHERE id = ?", id, visit)
}

func (c *sqlClient) read(query string, argument int64, visit func(*item)) error {
	rows, err := c.on.QueryContext(context.Background(), query, argument)
	if err != nil {
		return err
	}
	defer rows.Close()
	var row item
	var price string
	targets := []any{
		&row.id, &row.name, &row.email, &row.score, &row.active, &price, (*day)(&row.day), &row.updated,
	}
	for rows.Next() {
		if err := rows.Scan(targets...); err != nil {
			return err
		}
		row.cents = cents(price)
		visit(&row)
	}
	return rows.Err()
}

func (c *sqlClient) update(amount, id int64) (int64, error) {
	result, err := c.on.ExecContext(
		context.Background(), "UPDATE item SET score = score + ? WHERE id = ?", amount, id)
	if err != nil {
		return 0, err
	}
	return result.RowsAffected()
}

func (c *sqlClient) begin() (err error) {
	c.tx, err = c.db.Begin()
	c.on = c.tx
	return err
}

func (c *sqlClient) commit() error {
	c.on = c.db
	return c.tx.Commit()
}

// cents reads a price that has two decimals.
func cents(price string) (value int64) {
	for i := range len(price) {
		if price[i] != '.' || i != len(price)-3 {
			value = value*10 + int64(price[i]-'0')
		}
	}
	return value
}

// day takes a DATE from either driver: go-sql-spanner gives it as text.
type day time.Time

func (d *day) Scan(value any) error {
	switch value := value.(type) {
	case time.Time:
		*d = day(value)
		return nil
	case string:
		parsed, err := time.Parse(time.DateOnly, value)
		*d = day(parsed)
		return err
	default:
		return fmt.Errorf("a DATE came as %T", value)
	}
}
