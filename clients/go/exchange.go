package crowfoot

import (
	"context"
	"database/sql/driver"
	"fmt"
)

// request is one request from its first byte to its final reply.
type request struct {
	ctx context.Context
	id  uint32
	// mayCommit says that losing the reply leaves the outcome unknown.
	mayCommit bool
}

// start opens a request's frame. The caller writes the payload, then calls send or call.
func (c *conn) start(ctx context.Context, frameType byte) request {
	c.lastID++
	for c.lastID == 0 || c.result(c.lastID) != nil {
		c.lastID++
	}
	c.out.startFrame(frameType, c.lastID)
	return request{ctx: ctx, id: c.lastID}
}

// call sends the request and returns the payload of its reply, which must be of this type.
func (c *conn) call(r request, replyType byte) (decoder, error) {
	reply, err := c.send(r)
	if err == nil && reply.frameType != replyType {
		err = c.lost(r, c.breakOff(errMalformed))
	}
	return decoder{buf: reply.payload}, err
}

// send sends the request and returns its first reply. A Status with an error becomes that error.
func (c *conn) send(r request) (frame, error) {
	if r.ctx.Err() != nil {
		c.out.err = interrupted(r.ctx)
	} else if c.broken != nil {
		c.out.err = c.unsent()
	}
	if err := c.out.endFrame(); err != nil {
		return frame{}, err
	}
	w, err := c.flush(r.ctx, r.id)
	defer c.unwatch(w)
	if err != nil {
		return frame{}, c.writeFailed(err)
	}
	return c.await(r)
}

// writeFailed prefers the server's reason for hanging up, if it gave one.
func (c *conn) writeFailed(cause error) error {
	for c.broken == nil && c.hasFrame() {
		c.receive()
	}
	c.breakOff(cause)
	return c.unsent()
}

// unsent is the only error that lets database/sql try again on another connection.
func (c *conn) unsent() *Error {
	e := unavailable(c.broken)
	e.Message, e.cause = "nothing was sent: "+c.broken.Message, driver.ErrBadConn
	return e
}

// await returns the request's next frame. Frames of open results are set aside meanwhile.
func (c *conn) await(r request) (frame, error) {
	for {
		f, err := c.receive()
		if err != nil {
			return frame{}, c.lost(r, err)
		}
		if f.id == r.id {
			return f, c.statusOf(r, f)
		}
		c.setAside(f)
	}
}

// setAside keeps a frame for its result. Any other is the reply to a Begin, whose failure comes
// again with the transaction's next request.
func (c *conn) setAside(f frame) {
	if other := c.result(f.id); other != nil {
		other.keep(f)
	}
}

func (c *conn) receive() (frame, *Error) {
	if c.broken != nil {
		return frame{}, c.broken
	}
	if c.borrower != nil {
		c.borrower.ownRows()
		c.borrower = nil
	}
	f, err := c.read()
	if err != nil {
		return frame{}, c.breakOff(err)
	}
	if f.frameType == frameStatus && len(f.payload) > 1 && f.payload[1]&statusFatal != 0 {
		d := decoder{buf: f.payload}
		c.broken = d.status()
		return frame{}, c.breakOff(errMalformed)
	}
	return f, nil
}

func (c *conn) statusOf(r request, f frame) error {
	if f.frameType != frameStatus {
		return nil
	}
	d := decoder{buf: f.payload}
	failure := d.status()
	if d.bad {
		return c.lost(r, c.breakOff(errMalformed))
	}
	if failure == nil {
		return nil
	}
	// The statement may have been client-side, and half done.
	c.needsReset = true
	if failure.Code == CodeCanceled && r.ctx.Err() != nil {
		stopped := interrupted(r.ctx)
		stopped.counts = failure.counts
		return stopped
	}
	return failure
}

// lost turns the end of the socket into the error of a request that was waiting on it.
func (c *conn) lost(r request, cause *Error) error {
	switch {
	case r.mayCommit:
		return commitUnknown(cause)
	case r.ctx.Err() != nil:
		return interrupted(r.ctx)
	default:
		return cause
	}
}

// breakOff closes the socket for good and returns the first reason for that. The server rolls back.
func (c *conn) breakOff(cause error) *Error {
	if c.broken == nil {
		c.broken = unavailable(fmt.Errorf("%w: %v", errSocketBroke, cause))
	}
	c.network.Close()
	return c.broken
}

// checked returns an error if a reply was shorter than its fields.
func (c *conn) checked(r request, reply *decoder) error {
	if reply.bad {
		return c.lost(r, c.breakOff(errMalformed))
	}
	return nil
}

func (c *conn) result(id uint32) *rows {
	for _, open := range c.results {
		if open.id == id {
			return open
		}
	}
	return nil
}
