package crowfoot

import (
	"bytes"
	"context"
	"database/sql/driver"
	"encoding/binary"
	"io"
	"reflect"
	"slices"
	"time"
)

const initialCredit = 1 << 20

// columnCache spares a query that is run again the decoding of its columns.
type columnCache struct {
	payload []byte
	fields  []field
}

// rows decodes straight from the socket's buffer, unless another request needs that meanwhile.
type rows struct {
	request
	conn    *conn
	columns []field

	cells    decoder
	rowsLeft uint32
	owed     uint32
	setAside []frame
	// atPartEnd says that one statement's rows are over, and that another statement follows.
	atPartEnd bool
	ended     bool
}

var _ driver.RowsNextResultSet = (*rows)(nil)

func (r *rows) setColumns(payload []byte) error {
	c := r.conn
	if !bytes.Equal(payload, c.lastColumns.payload) {
		d := decoder{buf: payload}
		fields := d.fields(0)
		if err := c.checked(r.request, &d); err != nil {
			r.end()
			return err
		}
		c.lastColumns = columnCache{bytes.Clone(payload), fields}
	}
	r.columns = c.lastColumns.fields
	return nil
}

func (r *rows) Columns() []string {
	names := make([]string, len(r.columns))
	for i := range r.columns {
		names[i] = r.columns[i].name
	}
	return names
}

func (r *rows) ColumnTypeDatabaseTypeName(index int) string {
	return r.columns[index].typeName(r.conn.postgres)
}

func (r *rows) ColumnTypeScanType(index int) reflect.Type {
	return r.columns[index].scanType()
}

func (r *rows) ColumnTypePrecisionScale(index int) (precision, scale int64, ok bool) {
	if r.columns[index].tag == tagNumeric {
		return 38, 9, true
	}
	return 0, 0, false
}

func (r *rows) Next(dest []driver.Value) error {
	for r.rowsLeft == 0 {
		if r.ended || r.atPartEnd {
			return io.EOF
		}
		if err := r.fetch(); err != nil {
			return err
		}
	}
	r.rowsLeft--
	for i := range r.columns {
		dest[i] = r.cells.cell(&r.columns[i].valueType)
	}
	if r.cells.bad {
		r.rowsLeft = 0
		r.end()
		return r.conn.checked(r.request, &r.cells)
	}
	return nil
}

func (r *rows) HasNextResultSet() bool {
	return r.atPartEnd
}

// NextResultSet drops the unread rows, and moves on to the next statement of the string.
func (r *rows) NextResultSet() error {
	for !r.atPartEnd {
		if r.ended {
			return io.EOF
		}
		r.cells.buf = nil
		if err := r.fetch(); err != nil {
			return err
		}
	}
	r.atPartEnd, r.columns, r.rowsLeft = false, nil, 0
	return r.fetch()
}

// fetch pays back credit, and takes the next frame for a reader that wants it.
func (r *rows) fetch() error {
	if r.owed >= initialCredit/2 {
		r.conn.signal(frameCredit, r.id, binary.LittleEndian.AppendUint32(nil, r.owed))
		r.owed = 0
	}
	if err := r.advance(r.ctx); err != nil {
		return err
	}
	if r.mayBeCutShort() {
		return r.conn.lost(r.request, interrupted(r.ctx))
	}
	return nil
}

// mayBeCutShort is there because after a Cancel, Done does not mean that every row was sent.
func (r *rows) mayBeCutShort() bool {
	return (r.ended || r.atPartEnd) && r.ctx.Err() != nil
}

// Close leaves the transaction usable. A result that has already arrived whole costs no write.
func (r *rows) Close() (err error) {
	c := r.conn
	for asked := false; !r.ended; {
		if !asked && !r.hasFrame() {
			asked = true
			c.network.SetDeadline(time.Now().Add(2 * answerGrace))
			defer c.network.SetDeadline(time.Time{})
			c.signal(frameCloseResult, r.id, nil)
		}
		r.cells.buf = nil
		err = r.advance(context.Background())
	}
	r.rowsLeft = 0
	return err
}

// advance takes the result's next frame. If it has to wait, the end of ctx cancels the statement.
func (r *rows) advance(ctx context.Context) error {
	c := r.conn
	var f frame
	var err error
	if !r.hasFrame() {
		defer c.unwatch(c.watch(ctx, r.id))
	}
	if len(r.setAside) > 0 {
		f, r.setAside[0] = r.setAside[0], frame{}
		r.setAside = r.setAside[1:]
		err = c.statusOf(r.request, f)
	} else {
		f, err = c.await(r.request)
		c.borrower = r
	}
	return r.take(f, err)
}

// take acts on the result's next frame, or on the error that came in its place.
func (r *rows) take(f frame, err error) error {
	c := r.conn
	switch {
	case err != nil:
	case f.frameType == frameColumns:
		return r.setColumns(f.payload)
	case f.frameType == frameRows && r.columns != nil:
		r.cells = decoder{buf: f.payload}
		r.rowsLeft = r.cells.u32()
		r.owed += uint32(len(f.payload))
		return nil
	case f.frameType == framePartDone:
		r.atPartEnd = true
		return nil
	case f.frameType == frameDone:
		_, err = c.finish(r.request, f.payload)
	default:
		err = c.lost(r.request, c.breakOff(errMalformed))
	}
	r.end()
	return err
}

// hasFrame reports whether this result's next frame is already here.
func (r *rows) hasFrame() bool {
	c := r.conn
	return len(r.setAside) > 0 || c.hasFrame() && binary.LittleEndian.Uint32(c.in[c.head+1:]) == r.id
}

func (r *rows) end() {
	c := r.conn
	r.ended, r.atPartEnd = true, false
	c.results = slices.DeleteFunc(c.results, func(open *rows) bool { return open == r })
	if c.borrower == r {
		c.borrower = nil
	}
}

// keep stores a frame that arrived while another request was waiting. Credit bounds how many.
func (r *rows) keep(f frame) {
	f.payload = bytes.Clone(f.payload)
	r.setAside = append(r.setAside, f)
}

// ownRows copies the unread rows out of the socket's buffer.
func (r *rows) ownRows() {
	r.cells.buf = bytes.Clone(r.cells.buf)
}
