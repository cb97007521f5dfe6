// Command example moves money between two accounts. Its argument is the DSN of an empty database.
package main

import (
	"context"
	"database/sql"
	"fmt"
	"log"
	"os"

	"crowfoot.dev/crowfoot"
)

func main() {
	if len(os.Args) != 2 {
		log.Fatal("usage: example DSN")
	}
	if err := run(context.Background(), os.Args[1]); err != nil {
		log.Fatal(err)
	}
}

func run(ctx context.Context, dsn string) error {
	db, err := sql.Open("crowfoot", dsn)
	if err != nil {
		return err
	}
	defer db.Close()

	_, err = db.ExecContext(ctx, "CREATE TABLE account (id INT64, balance INT64) PRIMARY KEY (id)")
	if err != nil {
		return err
	}
	_, err = crowfoot.Mutate(ctx, db,
		crowfoot.Insert("account", []string{"id", "balance"}, []any{1, 100}, []any{2, 0}))
	if err != nil {
		return err
	}

	const add = "UPDATE account SET balance = balance + ? WHERE id = ?"
	err = crowfoot.RunTransaction(ctx, db, nil, func(ctx context.Context, tx *sql.Tx) error {
		_, err := crowfoot.ExecBatch(ctx, tx,
			crowfoot.Statement{SQL: add, Args: []any{-30, 1}},
			crowfoot.Statement{SQL: add, Args: []any{30, 2}})
		return err
	})
	if err != nil {
		return err
	}

	rows, err := db.QueryContext(ctx,
		"SELECT id, balance FROM account WHERE balance > @least ORDER BY id", sql.Named("least", 0))
	if err != nil {
		return err
	}
	defer rows.Close()
	for rows.Next() {
		var id, balance int64
		if err := rows.Scan(&id, &balance); err != nil {
			return err
		}
		fmt.Printf("account %d holds %d\n", id, balance)
	}
	return rows.Err()
}
