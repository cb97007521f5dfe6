package crowfoot

import (
	"encoding/binary"
	"errors"
	"slices"
	"time"
	"unicode/utf8"
)

// The numbers of docs/protocol.md.
const (
	protocolVersion = 1
	headerSize      = 9
	maxRequestSize  = 128 << 20
	maxNesting      = 100

	frameStartup      = 0x01
	frameExecute      = 0x02
	frameDescribe     = 0x03
	frameExecuteBatch = 0x04
	frameBegin        = 0x05
	frameCommit       = 0x06
	frameRollback     = 0x07
	frameMutate       = 0x08
	frameReset        = 0x09
	framePing         = 0x0A
	frameCancel       = 0x10
	frameCloseResult  = 0x11
	frameCredit       = 0x12

	frameStatus       = 0x80
	frameReady        = 0x81
	frameColumns      = 0x82
	frameRows         = 0x83
	frameDone         = 0x84
	frameBatchResult  = 0x85
	frameCommitResult = 0x86
	frameDescription  = 0x87
	framePartDone     = 0x88

	flagMayFail     = 0x01
	flagDiscardRows = 0x02
	flagScript      = 0x04

	statusFatal         = 0x01
	statusCommitUnknown = 0x02
	statusResultChanged = 0x04

	kindClient        = 5
	dialectPostgreSQL = 2

	tagUntyped         = 0x00
	tagBool            = 0x01
	tagInt64           = 0x02
	tagFloat64         = 0x03
	tagTimestamp       = 0x04
	tagDate            = 0x05
	tagString          = 0x06
	tagBytes           = 0x07
	tagArray           = 0x08
	tagStruct          = 0x09
	tagNumeric         = 0x0A
	tagJSON            = 0x0B
	tagProto           = 0x0D
	tagEnum            = 0x0E
	tagFloat32         = 0x0F
	tagInterval        = 0x10
	tagUUID            = 0x11
	tagPGNumeric       = 0x40
	tagPGJSONB         = 0x41
	tagPGOID           = 0x42
	tagCommitTimestamp = 0x7F
)

var errMalformed = errors.New("the server sent a malformed frame")

// encoder builds frames. It keeps its first error, so that callers check once at the end.
type encoder struct {
	buf        []byte
	frameStart int
	err        *Error
}

func (e *encoder) fail(format string, args ...any) {
	if e.err == nil {
		e.err = invalid(format, args...)
	}
}

func (e *encoder) startFrame(frameType byte, id uint32) {
	e.frameStart = len(e.buf)
	e.u8(frameType)
	e.u32(id)
	e.u32(0)
}

// endFrame completes the frame, or takes it back and says what was wrong with it.
func (e *encoder) endFrame() error {
	size := len(e.buf) - e.frameStart - headerSize
	if size > maxRequestSize {
		e.err = &Error{Code: CodeResourceExhausted, SQLState: "54000", Message: "a request cannot be larger than 128 MiB"}
	}
	if err := e.err; err != nil {
		e.buf, e.err = e.buf[:e.frameStart], nil
		return err
	}
	binary.LittleEndian.PutUint32(e.buf[e.frameStart+5:], uint32(size))
	return nil
}

func (e *encoder) u8(v byte)    { e.buf = append(e.buf, v) }
func (e *encoder) u16(v uint16) { e.buf = binary.LittleEndian.AppendUint16(e.buf, v) }
func (e *encoder) u32(v uint32) { e.buf = binary.LittleEndian.AppendUint32(e.buf, v) }
func (e *encoder) i64(v int64)  { e.buf = binary.LittleEndian.AppendUint64(e.buf, uint64(v)) }
func (e *encoder) count(n int)  { e.u32(uint32(n)) }

func (e *encoder) bool(v bool) {
	if v {
		e.u8(1)
	} else {
		e.u8(0)
	}
}

func (e *encoder) bytes(v []byte) {
	e.count(len(v))
	e.buf = append(e.buf, v...)
}

func (e *encoder) string(v string) {
	if !utf8.ValidString(v) {
		e.fail("a string is not valid UTF-8; send binary data as []byte")
	}
	e.count(len(v))
	e.buf = append(e.buf, v...)
}

func (e *encoder) options(options Options) {
	e.count(len(options))
	if len(options) == 0 {
		return
	}
	names := make([]string, 0, len(options))
	for name := range options {
		names = append(names, name)
	}
	slices.Sort(names)
	for _, name := range names {
		e.string(name)
		e.string(options[name])
	}
}

// decoder reads a payload. Once it has run short it gives zeros, and bad stays set.
type decoder struct {
	buf []byte
	bad bool
}

var zeros [16]byte

// fixed takes a field of at most 16 bytes.
func (d *decoder) fixed(size int) []byte {
	if len(d.buf) < size {
		d.buf, d.bad = nil, true
		return zeros[:size]
	}
	field := d.buf[:size]
	d.buf = d.buf[size:]
	return field
}

func (d *decoder) u8() byte    { return d.fixed(1)[0] }
func (d *decoder) u16() uint16 { return binary.LittleEndian.Uint16(d.fixed(2)) }
func (d *decoder) u32() uint32 { return binary.LittleEndian.Uint32(d.fixed(4)) }
func (d *decoder) i64() int64  { return int64(binary.LittleEndian.Uint64(d.fixed(8))) }

// count reads the length of a list, each of whose items takes at least a byte.
func (d *decoder) count() int {
	n := d.u32()
	if uint64(n) > uint64(len(d.buf)) {
		d.buf, d.bad = nil, true
		return 0
	}
	return int(n)
}

// bytes returns a part of the payload, not a copy.
func (d *decoder) bytes() []byte {
	n := d.count()
	field := d.buf[:n]
	d.buf = d.buf[n:]
	return field
}

func (d *decoder) string() string {
	return string(d.bytes())
}

func (d *decoder) timestamp() time.Time {
	return time.Unix(d.i64(), int64(d.u32())).UTC()
}

// timestampCell returns the zero time for NULL.
func (d *decoder) timestampCell() time.Time {
	if d.u8() == 0 {
		return time.Time{}
	}
	return d.timestamp()
}

func (d *decoder) counts() []int64 {
	counts := make([]int64, d.count())
	for i := range counts {
		counts[i] = d.i64()
	}
	return counts
}

// status returns nil for OK.
func (d *decoder) status() *Error {
	code := Code(d.u8())
	if code == CodeOK {
		return nil
	}
	return &Error{Code: code, flags: d.u8(), SQLState: d.string(), Message: d.string(), counts: d.counts()}
}

type done struct {
	kind        byte
	updateCount int64
}

func (d *decoder) done() done {
	return done{kind: d.u8(), updateCount: d.i64()}
}
