package crowfoot

import (
	"context"
	"database/sql/driver"
	"encoding/binary"
	"strings"
)

// execResult is what Exec reports. For several statements the count is their sum.
type execResult struct {
	count int64
	// id is the value that the last statement returned, if that was one INT64 in one row.
	id    int64
	hasID bool
}

func (c *conn) ExecContext(ctx context.Context, query string, args []driver.NamedValue) (driver.Result, error) {
	if len(args) == 1 {
		if work, ok := args[0].Value.(command); ok {
			return driver.ResultNoRows, work(ctx, c)
		}
	}
	flags, credit := byte(flagDiscardRows), uint32(0)
	if mentionsReturn(query) {
		flags, credit = 0, initialCredit
	}
	r := c.startExecute(ctx, flags, credit, query, args)
	reply, err := c.send(r)
	if err == nil && reply.frameType != frameDone {
		defer c.unwatch(c.watch(ctx, r.id))
	}
	var result execResult
	for wantsID := false; err == nil; reply, err = c.await(r) {
		d := decoder{buf: reply.payload}
		switch reply.frameType {
		case frameColumns:
			columns := d.fields(0)
			wantsID = len(columns) == 1 && columns[0].tag == tagInt64
		case frameRows:
			result.hasID = wantsID && d.u32() == 1 && d.u8() == 1
			if result.hasID {
				result.id = d.i64()
			}
			wantsID = false
			c.signal(frameCredit, r.id, binary.LittleEndian.AppendUint32(nil, uint32(len(reply.payload))))
		case framePartDone, frameDone:
			count, err := c.finish(r, reply.payload)
			result.count += max(count, 0)
			result.hasID = result.hasID && count == 1 && reply.frameType == frameDone
			if err != nil || reply.frameType == frameDone {
				return result, err
			}
		default:
			d.bad = true
		}
		if err := c.checked(r, &d); err != nil {
			return nil, err
		}
	}
	return nil, err
}

// mentionsReturn only decides whether rows are sent, so a false match does no harm.
func mentionsReturn(query string) bool {
	const word = "RETURN"
	for i := 0; i+len(word) <= len(query); i++ {
		if query[i]|' ' == 'r' && strings.EqualFold(query[i:i+len(word)], word) {
			return true
		}
	}
	return false
}

func (r execResult) RowsAffected() (int64, error) {
	return r.count, nil
}

func (r execResult) LastInsertId() (int64, error) {
	if r.hasID {
		return r.id, nil
	}
	return 0, &Error{
		Code:     CodeFailedPrecondition,
		SQLState: "55000",
		Message:  "a last insert id needs a statement whose THEN RETURN or RETURNING gives one INT64 in one row",
	}
}
