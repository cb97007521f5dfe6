// Package crowfoot is a database/sql driver for Google Cloud Spanner, registered as "crowfoot".
//
// It takes the DSN of go-sql-spanner and talks to a Crowfoot server, which holds the sessions and
// does the retries. With the property "socket" it uses a running server. Without, it starts one
// that is private to this process and ends with it.
package crowfoot

import (
	"context"
	"database/sql"
	"database/sql/driver"
	"errors"
	"net"
	"strings"
	"syscall"
	"time"
)

// connectTimeout bounds a connection attempt whose context has no earlier deadline.
const connectTimeout = 2 * time.Minute

func init() {
	sql.Register("crowfoot", Driver{})
}

// Driver is the driver that is registered as "crowfoot".
type Driver struct{}

// Open opens one connection.
func (d Driver) Open(dsn string) (driver.Conn, error) {
	c, err := d.OpenConnector(dsn)
	if err != nil {
		return nil, err
	}
	return c.Connect(context.Background())
}

// OpenConnector reads the properties that belong to the client. The server checks the others at
// the first connection.
func (Driver) OpenConnector(dsn string) (driver.Connector, error) {
	parsed, err := parseDSN(dsn)
	if err != nil {
		return nil, err
	}
	return &connector{dsn: parsed, private: &processServer}, nil
}

type connector struct {
	dsn     dataSource
	private *privateServer
}

func (*connector) Driver() driver.Driver {
	return Driver{}
}

func (c *connector) Connect(ctx context.Context) (driver.Conn, error) {
	ctx, cancel := context.WithTimeout(ctx, connectTimeout)
	defer cancel()
	if c.dsn.socket != "" {
		return connect(ctx, c.dsn.socket, c.dsn.token, c.dsn.forServer)
	}
	// A dying server may still accept one socket, and then refuse the next.
	for attempt := 1; ; attempt++ {
		process, err := c.private.running(ctx)
		if err != nil {
			return nil, err
		}
		opened, err := connect(ctx, process.address, process.token, c.dsn.forServer)
		if isRefused(err) {
			c.private.retire(process)
		} else if !errors.Is(err, errSocketBroke) && !errors.Is(err, driver.ErrBadConn) {
			return opened, err
		}
		if attempt == 3 {
			return nil, err
		}
	}
}

func connect(ctx context.Context, address, token, dsn string) (driver.Conn, error) {
	network, err := dial(ctx, address)
	if err != nil {
		return nil, &Error{
			Code:     CodeUnavailable,
			SQLState: "08001",
			Message:  "cannot reach the server: " + err.Error(),
			cause:    err,
		}
	}
	c := &conn{socket: socket{network: network}}
	if err := c.startup(ctx, dsn, token); err != nil {
		network.Close()
		return nil, err
	}
	return c, nil
}

func dial(ctx context.Context, address string) (net.Conn, error) {
	var dialer net.Dialer
	if hostPort, ok := strings.CutPrefix(address, "tcp:"); ok {
		return dialer.DialContext(ctx, "tcp", hostPort)
	}
	for {
		network, err := dialer.DialContext(ctx, "unix", strings.TrimPrefix(address, "unix:"))
		if !errors.Is(err, syscall.EAGAIN) {
			return network, err
		}
		// A Unix socket whose backlog is full fails at once, where TCP would wait.
		if err := sleep(ctx, 5*time.Millisecond); err != nil {
			return nil, err
		}
	}
}

// isRefused reports whether nothing listens at the address, as opposed to a failure on our side.
func isRefused(err error) bool {
	const windowsRefused = syscall.Errno(10061)
	return errors.Is(err, syscall.ECONNREFUSED) || errors.Is(err, syscall.ENOENT) ||
		errors.Is(err, windowsRefused)
}

func sleep(ctx context.Context, d time.Duration) error {
	timer := time.NewTimer(d)
	defer timer.Stop()
	select {
	case <-timer.C:
		return nil
	case <-ctx.Done():
		return ctx.Err()
	}
}
