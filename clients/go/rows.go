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
	ended    bool
}

func (c *conn) openResult(r request, payload []byte) (driver.Rows, error) {
	if !bytes.Equal(payload, c.lastColumns.payload) {
		d := decoder{buf: payload}
		fields := d.fields(0)
		if err := c.checked(r, &d); err != nil {
			return nil, err
		}
		c.lastColumns = columnCache{bytes.Clone(payload), fields}
	}
	result := &rows{request: r, conn: c, columns: c.lastColumns.fields}
	c.results = append(c.results, result)
	return result, nil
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
		if r.ended {
			return io.EOF
		}
		if r.owed >= initialCredit/2 {
			r.conn.signal(frameCredit, r.id, binary.LittleEndian.AppendUint32(nil, r.owed))
			r.owed = 0
		}
		if err := r.advance(r.ctx); err != nil {
			return err
		}
		if r.ended && r.ctx.Err() != nil {
			// After a Cancel, Done does not mean that every row was sent.
			return r.conn.lost(r.request, interrupted(r.ctx))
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
	if err == nil && f.frameType == frameRows {
		r.cells = decoder{buf: f.payload}
		r.rowsLeft = r.cells.u32()
		r.owed += uint32(len(f.payload))
		return nil
	}
	r.end()
	if err != nil {
		return err
	}
	if f.frameType != frameDone {
		return c.lost(r.request, c.breakOff(errMalformed))
	}
	_, err = c.finish(r.request, f.payload)
	return err
}

// hasFrame reports whether this result's next frame is already here.
func (r *rows) hasFrame() bool {
	c := r.conn
	return len(r.setAside) > 0 || c.hasFrame() && binary.LittleEndian.Uint32(c.in[c.head+1:]) == r.id
}

func (r *rows) end() {
	c := r.conn
	r.ended = true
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
