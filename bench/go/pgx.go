package main

import (
	"context"
	"fmt"
	"time"

	"github.com/jackc/pgx/v5"
	"github.com/jackc/pgx/v5/pgtype"
)

// pgxClient uses pgx's own API, which is faster than its database/sql one.
type pgxClient struct {
	conn *pgx.Conn
}

// connectPgx waits for PGAdapter to start listening.
func connectPgx(dsn string) (client, error) {
	for deadline := time.Now().Add(20 * time.Second); ; time.Sleep(200 * time.Millisecond) {
		conn, err := pgx.Connect(context.Background(), dsn)
		if err == nil || time.Now().After(deadline) {
			return pgxClient{conn}, err
		}
	}
}

func (c pgxClient) scan(rows int64, visit func(*item)) error {
	return c.read(selectItem+" LIMIT $1", rows, visit)
}

func (c pgxClient) lookUp(id int64, visit func(*item)) error {
	return c.read(selectItem+" WHERE id = $1", id, visit)
}

func (c pgxClient) read(query string, argument int64, visit func(*item)) error {
	rows, err := c.conn.Query(context.Background(), query, argument)
	if err != nil {
		return err
	}
	var row item
	var price pgtype.Numeric
	targets := []any{
		&row.id, &row.name, &row.email, &row.score, &row.active, &price, &row.day, &row.updated,
	}
	_, err = pgx.ForEachRow(rows, targets, func() error {
		if price.Exp != -2 {
			return fmt.Errorf("a price came with the exponent %d", price.Exp)
		}
		row.cents = price.Int.Int64()
		visit(&row)
		return nil
	})
	return err
}

func (c pgxClient) update(amount, id int64) (int64, error) {
	tag, err := c.conn.Exec(
		context.Background(), "UPDATE item SET score = score + $1 WHERE id = $2", amount, id)
	return tag.RowsAffected(), err
}

func (c pgxClient) begin() error {
	_, err := c.conn.Exec(context.Background(), "begin")
	return err
}

func (c pgxClient) commit() error {
	_, err := c.conn.Exec(context.Background(), "commit")
	return err
}
