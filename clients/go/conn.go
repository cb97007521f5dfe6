package crowfoot

import (
	"context"
	"database/sql/driver"
	"errors"
	"strings"
	"time"
)

// probeAfter is how long a pooled socket is trusted without a check that its server is still there.
const probeAfter = time.Millisecond

// conn is one socket, and so one connection of the server's. database/sql serializes its calls.
type conn struct {
	socket
	postgres bool
	lastID   uint32
	broken   *Error

	inTransaction bool
	needsReset    bool
	idleSince     time.Time

	results []*rows
	// borrower is the result whose unread rows lie in the socket's buffer.
	borrower    *rows
	lastColumns columnCache
}

// command is work other than SQL. It travels as the only argument of ExecContext, which is the one
// road to the driver that a DB, a Conn and a Tx all offer.
type command func(context.Context, *conn) error

var _ interface {
	driver.ConnBeginTx
	driver.ConnPrepareContext
	driver.ExecerContext
	driver.QueryerContext
	driver.NamedValueChecker
	driver.Pinger
	driver.SessionResetter
	driver.Validator
} = (*conn)(nil)

func (c *conn) startup(ctx context.Context, dsn, token string) error {
	r := c.start(ctx, frameStartup)
	c.out.u16(protocolVersion)
	c.out.string(dsn)
	c.out.string(token)
	ready, err := c.call(r, frameReady)
	if err != nil {
		return err
	}
	ready.u16()
	c.postgres = ready.u8() == dialectPostgreSQL
	return c.checked(r, &ready)
}

// CheckNamedValue lets every argument through. Each is checked as it is encoded.
func (c *conn) CheckNamedValue(*driver.NamedValue) error {
	return nil
}

func (c *conn) QueryContext(ctx context.Context, query string, args []driver.NamedValue) (driver.Rows, error) {
	r := c.startExecute(ctx, 0, initialCredit, query, args)
	reply, err := c.send(r)
	if err != nil {
		return nil, err
	}
	result := &rows{request: r, conn: c}
	c.results = append(c.results, result)
	if err := result.take(reply, nil); err != nil {
		return nil, err
	}
	if result.mayBeCutShort() {
		result.Close()
		return nil, c.lost(r, interrupted(ctx))
	}
	return result, nil
}

func (c *conn) startExecute(ctx context.Context, flags byte, credit uint32, query string, args []driver.NamedValue) request {
	r := c.start(ctx, frameExecute)
	r.mayCommit = !startsWith(query, "SELECT") &&
		(!c.inTransaction || startsWith(query, "COMMIT") || startsWith(query, "END"))
	if mayHoldSeveral(query) {
		// Any of them may be a write or a SET.
		flags |= flagScript
		r.mayCommit = r.mayCommit || !c.inTransaction
		c.needsReset = true
	}
	c.out.u8(flagMayFail | flags)
	c.out.u32(credit)
	c.out.statement(query, args)
	return r
}

// finish reads a Done and returns its update count.
func (c *conn) finish(r request, payload []byte) (int64, error) {
	d := decoder{buf: payload}
	outcome := d.done()
	c.needsReset = c.needsReset || outcome.kind == kindClient
	return outcome.updateCount, c.checked(r, &d)
}

// mayHoldSeveral leaves literals and comments to the server, which has the lexer.
func mayHoldSeveral(query string) bool {
	return strings.Contains(strings.TrimRight(query, "; \t\r\n"), ";")
}

func startsWith(query, keyword string) bool {
	query = strings.TrimSpace(query)
	return len(query) >= len(keyword) && strings.EqualFold(query[:len(keyword)], keyword)
}

func (c *conn) Ping(ctx context.Context) error {
	_, err := c.call(c.start(ctx, framePing), frameStatus)
	if err != nil && c.broken != nil {
		return c.unsent()
	}
	return err
}

// IsValid runs as the connection goes back to the pool. It resets here, not at the next use, so
// that a transaction opened with SQL holds no locks meanwhile.
func (c *conn) IsValid() bool {
	if c.needsReset && c.broken == nil {
		ctx, cancel := context.WithTimeout(context.Background(), answerGrace)
		defer cancel()
		if _, err := c.call(c.start(ctx, frameReset), frameStatus); err != nil {
			c.breakOff(err)
		}
		c.needsReset = false
	}
	c.trim()
	c.idleSince = time.Now()
	return c.broken == nil
}

// ResetSession finds a dead server before anything is sent, while another try is still safe.
func (c *conn) ResetSession(context.Context) error {
	if c.broken != nil || c.hasFrame() || time.Since(c.idleSince) > probeAfter && !c.isSilent() {
		c.breakOff(errors.New("the server has gone"))
		return driver.ErrBadConn
	}
	return nil
}

// Close only closes the socket, at which the server cancels and rolls back.
func (c *conn) Close() error {
	c.breakOff(errors.New("it was closed"))
	return nil
}

func (c *conn) Prepare(query string) (driver.Stmt, error) {
	return &stmt{conn: c, query: query}, nil
}

// PrepareContext sends nothing: the server caches what it parses.
func (c *conn) PrepareContext(_ context.Context, query string) (driver.Stmt, error) {
	return c.Prepare(query)
}
