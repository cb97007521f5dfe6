package crowfoot

import (
	"database/sql"
	"fmt"
	"reflect"
	"time"
)

// Date is a DATE. A DATE column also scans into a time.Time, as midnight in UTC.
type Date struct {
	Year  int
	Month time.Month
	Day   int
}

// String returns the date as YYYY-MM-DD.
func (d Date) String() string {
	return fmt.Sprintf("%04d-%02d-%02d", d.Year, d.Month, d.Day)
}

// Scan implements sql.Scanner.
func (d *Date) Scan(src any) error {
	t, ok := src.(time.Time)
	if !ok {
		return invalid("cannot scan %T into a Date", src)
	}
	d.Year, d.Month, d.Day = t.Date()
	return nil
}

// Numeric is a NUMERIC as exact decimal text, such as "-12.5". PostgreSQL also has "NaN".
type Numeric string

// Interval is an INTERVAL. Its parts are never converted into each other.
type Interval struct {
	Months  int32
	Days    int32
	Seconds int64 // Rounded down, so -1.5 s is -2 and 500,000,000.
	Nanos   uint32
}

// Proto is a serialized protobuf message, as an argument. A PROTO column scans into a []byte.
type Proto struct {
	FullName string
	Bytes    []byte
}

// Enum is a protobuf enum's number, as an argument. An ENUM column scans into an integer.
type Enum struct {
	FullName string
	Number   int64
}

// Struct is a STRUCT in a result. As an argument, use a Go struct.
type Struct []Field

// Field is one field of a [Struct].
type Field struct {
	Name  string
	Value any
}

type commitTimestamp struct{}

// CommitTimestamp stands for the commit's timestamp, as a column's value in a [Mutation].
var CommitTimestamp any = commitTimestamp{}

// Array returns a scanner that stores an ARRAY column in *dest, converting each element as Scan
// would. A NULL array gives nil. A NULL element needs a T that can hold one, such as sql.NullInt64
// or *string.
func Array[T any](dest *[]T) sql.Scanner {
	return arrayScanner[T]{dest}
}

type arrayScanner[T any] struct {
	dest *[]T
}

func (a arrayScanner[T]) Scan(src any) error {
	if src == nil {
		*a.dest = nil
		return nil
	}
	elements, ok := src.([]any)
	if !ok {
		return invalid("cannot scan %T into a slice", src)
	}
	scanned := make([]T, len(elements))
	for i, element := range elements {
		if err := scanElement(&scanned[i], element); err != nil {
			return fmt.Errorf("element %d: %w", i, err)
		}
	}
	*a.dest = scanned
	return nil
}

func scanElement[T any](dest *T, src any) error {
	if scanner, ok := any(dest).(sql.Scanner); ok {
		return scanner.Scan(src)
	}
	if src == nil {
		switch reflect.TypeFor[T]().Kind() {
		case reflect.Pointer, reflect.Interface, reflect.Slice:
			return nil
		default:
			return invalid("cannot scan NULL into %T", *dest)
		}
	}
	var converted sql.Null[T]
	err := converted.Scan(src)
	*dest = converted.V
	return err
}
