package crowfoot

import (
	"context"
	"database/sql"
	"database/sql/driver"
	"math/rand/v2"
	"time"
)

// maxRerunTime bounds [RunTransaction] when its context has no deadline.
const maxRerunTime = time.Hour

type txOptionsKey struct{}

// WithTxOptions returns a context with which BeginTx applies these settings until the transaction
// ends, such as "transaction_tag" or "read_only_staleness".
func WithTxOptions(ctx context.Context, options Options) context.Context {
	earlier, _ := ctx.Value(txOptionsKey{}).(Options)
	return context.WithValue(ctx, txOptionsKey{}, merged(earlier, options))
}

// RunTransaction runs work in a transaction and commits. The server replays a transaction that
// Spanner aborts; if the data has changed by then, work runs again, so it must have no other
// effects. Any other error rolls back and is returned.
func RunTransaction(ctx context.Context, db *sql.DB, opts *sql.TxOptions, work func(context.Context, *sql.Tx) error) error {
	started := time.Now()
	for delay := 2 * time.Millisecond; ; delay = min(2*delay, time.Second) {
		err := runOnce(ctx, db, opts, work)
		if ErrorCode(err) != CodeAborted || time.Since(started) > maxRerunTime {
			return err
		}
		if sleep(ctx, delay/2+rand.N(delay)) != nil {
			return interrupted(ctx)
		}
	}
}

func runOnce(ctx context.Context, db *sql.DB, opts *sql.TxOptions, work func(context.Context, *sql.Tx) error) error {
	tx, err := db.BeginTx(ctx, opts)
	if err != nil {
		return err
	}
	defer tx.Rollback()
	if err := work(ctx, tx); err != nil {
		return err
	}
	return tx.Commit()
}

func (c *conn) Begin() (driver.Tx, error) {
	return c.BeginTx(context.Background(), driver.TxOptions{})
}

func (c *conn) BeginTx(ctx context.Context, opts driver.TxOptions) (driver.Tx, error) {
	if c.broken != nil {
		return nil, c.unsent()
	}
	custom, _ := ctx.Value(txOptionsKey{}).(Options)
	options, err := withStandardOptions(custom, opts)
	if err != nil {
		return nil, err
	}
	r := c.start(ctx, frameBegin)
	c.out.options(options)
	t := &tx{conn: c, ctx: ctx}
	if len(custom) == 0 {
		// Nothing in it can be misspelled, so it waits to share the first statement's write.
		err = c.out.endFrame()
	} else if _, err = c.call(r, frameStatus); err != nil {
		t.Rollback()
	}
	if err != nil {
		return nil, err
	}
	c.inTransaction = true
	return t, nil
}

func withStandardOptions(options Options, opts driver.TxOptions) (Options, error) {
	if opts.ReadOnly {
		options = merged(options, Options{"readonly": "true"})
	}
	switch level := sql.IsolationLevel(opts.Isolation); level {
	case sql.LevelDefault:
		return options, nil
	case sql.LevelSerializable, sql.LevelLinearizable:
		return merged(options, Options{"isolation_level": "SERIALIZABLE"}), nil
	case sql.LevelRepeatableRead, sql.LevelSnapshot:
		return merged(options, Options{"isolation_level": "REPEATABLE_READ"}), nil
	default:
		return nil, invalid("Spanner has Serializable and Repeatable Read, but not %v", level)
	}
}

type tx struct {
	conn *conn
	ctx  context.Context
}

func (t *tx) Commit() error {
	c := t.conn
	c.inTransaction = false
	r := c.start(t.ctx, frameCommit)
	r.mayCommit = true
	_, err := c.call(r, frameCommitResult)
	if err != nil && t.ctx.Err() != nil {
		// The context may have ended before the Commit was sent.
		t.Rollback()
	}
	return err
}

func (t *tx) Rollback() error {
	c := t.conn
	c.inTransaction = false
	c.network.SetDeadline(time.Now().Add(2 * answerGrace))
	defer c.network.SetDeadline(time.Time{})
	_, err := c.call(c.start(context.Background(), frameRollback), frameStatus)
	if c.broken != nil {
		// The server rolls back when it loses the socket.
		return nil
	}
	return err
}
