package crowfoot

import (
	"database/sql/driver"
	"encoding/json"
	"math"
	"math/big"
	"reflect"
	"time"
)

// wireType is a type in the protocol's bytes.
type wireType string

const untyped wireType = "\x00"

var valuerType = reflect.TypeFor[driver.Valuer]()

// value writes a type and a cell. The type is known only once the cell has been written.
func (e *encoder) value(v any) {
	at := len(e.buf)
	e.u8(0)
	t := e.cell(v, 0)
	if len(t) > 1 {
		e.buf = append(e.buf, t[1:]...)
		copy(e.buf[at+len(t):], e.buf[at+1:])
	}
	copy(e.buf[at:], t)
}

// present starts a cell that is not NULL, and returns the type that is only this tag.
func (e *encoder) present(tag byte) wireType {
	e.u8(1)
	return wireType([]byte{tag})
}

func (e *encoder) cell(value any, depth int) (t wireType) {
	if depth > maxNesting {
		e.fail("an argument is nested more than %d levels deep", maxNesting)
	}
	if e.err != nil {
		return untyped
	}
	switch v := value.(type) {
	case nil:
		e.u8(0)
		return untyped
	case string:
		t = e.present(tagString)
		e.string(v)
	case int64:
		t = e.present(tagInt64)
		e.i64(v)
	case time.Time:
		t = e.present(tagTimestamp)
		e.i64(v.Unix())
		e.u32(uint32(v.Nanosecond()))
	case Date:
		t = e.present(tagDate)
		e.date(v)
	case Numeric:
		t = e.present(tagNumeric)
		e.string(string(v))
	case big.Rat:
		digits, exact := v.FloatPrec()
		if !exact {
			e.fail("a big.Rat has no exact decimal form; round it and send a Numeric")
		}
		return e.cell(Numeric(v.FloatString(digits)), depth)
	case big.Int:
		return e.cell(Numeric(v.String()), depth)
	case json.RawMessage:
		if v == nil {
			return e.null(json.RawMessage{}, depth)
		}
		t = e.present(tagJSON)
		e.string(string(v))
	case [16]byte:
		t = e.present(tagUUID)
		e.buf = append(e.buf, v[:]...)
	case Interval:
		t = e.present(tagInterval)
		e.interval(v)
	case Proto:
		t = e.present(tagProto) + e.typePart(v.FullName)
		e.bytes(v.Bytes)
	case Enum:
		t = e.present(tagEnum) + e.typePart(v.FullName)
		e.i64(v.Number)
	case commitTimestamp:
		t = e.present(tagCommitTimestamp)
	default:
		return e.reflected(reflect.ValueOf(value), depth)
	}
	return t
}

func (e *encoder) date(d Date) {
	midnight := time.Date(d.Year, d.Month, d.Day, 0, 0, 0, 0, time.UTC)
	if year, month, day := midnight.Date(); d != (Date{year, month, day}) || year < 1 || year > 9999 {
		e.fail("a Date is not a day in the years 1 to 9999")
	}
	e.u32(uint32(midnight.Unix() / secondsPerDay))
}

func (e *encoder) interval(v Interval) {
	if v.Nanos >= 1e9 {
		e.fail("the Nanos of an Interval must be less than a second")
	}
	e.u32(uint32(v.Months))
	e.u32(uint32(v.Days))
	e.i64(v.Seconds)
	e.u32(v.Nanos)
}

// typePart returns a name as it appears inside a type.
func (e *encoder) typePart(name string) wireType {
	at := len(e.buf)
	e.string(name)
	part := wireType(e.buf[at:])
	e.buf = e.buf[:at]
	return part
}

func (e *encoder) reflected(v reflect.Value, depth int) (t wireType) {
	goType := v.Type()
	switch {
	case goType.Kind() == reflect.Pointer && v.IsNil():
		return e.null(sample(goType.Elem()), depth+1)
	case isSQLNull(goType) && !v.Field(1).Bool():
		return e.null(sample(goType.Field(0).Type), depth+1)
	case isSQLNull(goType):
		return e.cell(v.Field(0).Interface(), depth+1)
	case goType.Kind() == reflect.Pointer && isSQLNull(goType.Elem()):
		return e.cell(v.Elem().Interface(), depth+1)
	case goType.Implements(valuerType):
		plain, err := v.Interface().(driver.Valuer).Value()
		if err != nil {
			e.fail("the Value method of %v failed: %v", goType, err)
		}
		return e.cell(plain, depth+1)
	}
	switch v.Kind() {
	case reflect.Pointer:
		return e.cell(v.Elem().Interface(), depth+1)
	case reflect.Bool:
		t = e.present(tagBool)
		e.bool(v.Bool())
	case reflect.Int, reflect.Int8, reflect.Int16, reflect.Int32, reflect.Int64:
		t = e.present(tagInt64)
		e.i64(v.Int())
	case reflect.Uint, reflect.Uint8, reflect.Uint16, reflect.Uint32, reflect.Uint64:
		if v.Uint() > math.MaxInt64 {
			e.fail("an unsigned integer is too large for INT64")
		}
		t = e.present(tagInt64)
		e.i64(int64(v.Uint()))
	case reflect.Float32:
		t = e.present(tagFloat32)
		e.u32(math.Float32bits(float32(v.Float())))
	case reflect.Float64:
		t = e.present(tagFloat64)
		e.i64(int64(math.Float64bits(v.Float())))
	case reflect.String:
		t = e.present(tagString)
		e.string(v.String())
	case reflect.Slice:
		return e.slice(v, depth)
	case reflect.Struct:
		return e.structure(v, depth)
	default:
		e.fail("Spanner has no type for %v", goType)
		return untyped
	}
	return t
}

// isSQLNull matches sql.NullString, sql.Null[T] and their kin, whose NULL has a type.
func isSQLNull(t reflect.Type) bool {
	return t.Kind() == reflect.Struct && t.PkgPath() == "database/sql" &&
		t.NumField() == 2 && t.Field(1).Name == "Valid"
}

// sample returns a value that shows the Spanner type of a Go type, or nil if only a real one can.
func sample(t reflect.Type) any {
	switch {
	case t == reflect.TypeFor[Date]():
		return Date{1970, time.January, 1}
	case t == reflect.TypeFor[Proto](), t == reflect.TypeFor[Enum]():
		return nil
	case !isSQLNull(t) && t.Kind() != reflect.Pointer && reflect.PointerTo(t).Implements(valuerType):
		return nil
	default:
		return reflect.Zero(t).Interface()
	}
}

func (e *encoder) typeOf(v any, depth int) wireType {
	at := len(e.buf)
	t := e.cell(v, depth)
	e.buf = e.buf[:at]
	return t
}

// null writes a NULL of the same type as like.
func (e *encoder) null(like any, depth int) wireType {
	t := e.typeOf(like, depth)
	e.u8(0)
	return t
}

func (e *encoder) slice(v reflect.Value, depth int) wireType {
	if v.Type().Elem().Kind() == reflect.Uint8 {
		if v.IsNil() {
			return e.null([]byte{}, depth)
		}
		t := e.present(tagBytes)
		e.bytes(v.Bytes())
		return t
	}
	e.bool(!v.IsNil())
	if !v.IsNil() {
		e.count(v.Len())
	}
	element := untyped
	for i := range v.Len() {
		switch t := e.nested(v.Index(i).Interface(), depth); {
		case element == untyped:
			element = t
		case t != element && t != untyped:
			e.fail("the elements of a slice have different types")
		}
	}
	if element == untyped {
		element = e.typeOf(sample(v.Type().Elem()), depth+1)
	}
	if element != untyped {
		return wireType([]byte{tagArray}) + element
	}
	if !v.IsNil() {
		e.fail("the type of the elements of an empty or all-nil %v is unknown", v.Type())
	}
	return untyped
}

// structure writes the exported fields, named by the tag `spanner` or else as in Go.
func (e *encoder) structure(v reflect.Value, depth int) wireType {
	tag := e.present(tagStruct)
	var fields wireType
	var count encoder
	n := 0
	for i := range v.NumField() {
		f := v.Type().Field(i)
		name, tagged := f.Tag.Lookup("spanner")
		if !f.IsExported() || name == "-" {
			continue
		}
		if !tagged {
			name = f.Name
		}
		t := e.nested(v.Field(i).Interface(), depth)
		if t == untyped {
			e.fail("the type of the field %s of %v is unknown", f.Name, v.Type())
		}
		fields += e.typePart(name) + t
		n++
	}
	if n == 0 && v.NumField() > 0 {
		e.fail("Spanner has no type for %v, which has no exported field", v.Type())
	}
	count.count(n)
	return tag + wireType(count.buf) + fields
}

func (e *encoder) nested(v any, depth int) wireType {
	if _, ok := v.(commitTimestamp); ok {
		e.fail("CommitTimestamp cannot be part of an array or struct")
	}
	return e.cell(v, depth+1)
}
