package crowfoot

import (
	"database/sql"
	"fmt"
	"math"
	"reflect"
	"strings"
	"time"
)

const secondsPerDay = 24 * 60 * 60

type valueType struct {
	tag       byte
	protoName string
	element   *valueType
	fields    []field
}

type field struct {
	name string
	valueType
}

// typeInfo has a row for each type that a result can hold.
var typeInfo = map[byte]struct {
	googleSQL, postgres string
	scanType            reflect.Type
}{
	tagUntyped:   {"UNKNOWN", "UNKNOWN", reflect.TypeFor[sql.NullString]()},
	tagBool:      {"BOOL", "BOOLEAN", reflect.TypeFor[sql.NullBool]()},
	tagInt64:     {"INT64", "BIGINT", reflect.TypeFor[sql.NullInt64]()},
	tagFloat32:   {"FLOAT32", "REAL", reflect.TypeFor[sql.Null[float32]]()},
	tagFloat64:   {"FLOAT64", "DOUBLE PRECISION", reflect.TypeFor[sql.NullFloat64]()},
	tagTimestamp: {"TIMESTAMP", "TIMESTAMP WITH TIME ZONE", reflect.TypeFor[sql.NullTime]()},
	tagDate:      {"DATE", "DATE", reflect.TypeFor[sql.NullTime]()},
	tagString:    {"STRING", "CHARACTER VARYING", reflect.TypeFor[sql.NullString]()},
	tagBytes:     {"BYTES", "BYTEA", reflect.TypeFor[[]byte]()},
	tagArray:     {"ARRAY", "ARRAY", reflect.TypeFor[sql.Null[[]any]]()},
	tagStruct:    {"STRUCT", "STRUCT", reflect.TypeFor[sql.Null[Struct]]()},
	tagNumeric:   {"NUMERIC", "NUMERIC", reflect.TypeFor[sql.NullString]()},
	tagJSON:      {"JSON", "JSONB", reflect.TypeFor[[]byte]()},
	tagProto:     {"PROTO", "PROTO", reflect.TypeFor[[]byte]()},
	tagEnum:      {"ENUM", "ENUM", reflect.TypeFor[sql.NullInt64]()},
	tagInterval:  {"INTERVAL", "INTERVAL", reflect.TypeFor[sql.Null[Interval]]()},
	tagUUID:      {"UUID", "UUID", reflect.TypeFor[sql.NullString]()},
	tagPGNumeric: {"NUMERIC", "NUMERIC", reflect.TypeFor[sql.NullString]()},
	tagPGJSONB:   {"JSONB", "JSONB", reflect.TypeFor[[]byte]()},
	tagPGOID:     {"OID", "OID", reflect.TypeFor[sql.NullInt64]()},
}

func (t *valueType) scanType() reflect.Type {
	return typeInfo[t.tag].scanType
}

func (t *valueType) typeName(postgres bool) string {
	name := typeInfo[t.tag].googleSQL
	if postgres {
		name = typeInfo[t.tag].postgres
	}
	switch {
	case t.tag == tagArray && postgres:
		return t.element.typeName(postgres) + "[]"
	case t.tag == tagArray:
		return name + "<" + t.element.typeName(postgres) + ">"
	case t.tag == tagStruct:
		fields := make([]string, len(t.fields))
		for i, f := range t.fields {
			fields[i] = strings.TrimSpace(f.name + " " + f.typeName(postgres))
		}
		return name + "<" + strings.Join(fields, ", ") + ">"
	case t.protoName != "":
		return name + "<" + t.protoName + ">"
	default:
		return name
	}
}

func (d *decoder) fields(depth int) []field {
	fields := make([]field, d.count())
	for i := range fields {
		fields[i] = field{d.string(), d.valueType(depth)}
	}
	return fields
}

func (d *decoder) valueType(depth int) valueType {
	t := valueType{tag: d.u8()}
	if _, known := typeInfo[t.tag]; !known || depth > maxNesting {
		d.buf, d.bad = nil, true
		return valueType{}
	}
	switch t.tag {
	case tagArray:
		element := d.valueType(depth + 1)
		t.element = &element
	case tagStruct:
		t.fields = d.fields(depth + 1)
	case tagProto, tagEnum:
		t.protoName = d.string()
	}
	return t
}

// cell returns a value that shares no memory with the payload.
func (d *decoder) cell(t *valueType) any {
	if d.u8() == 0 {
		return nil
	}
	switch t.tag {
	case tagBool:
		return d.u8() != 0
	case tagInt64, tagEnum, tagPGOID:
		return d.i64()
	case tagFloat64:
		return math.Float64frombits(uint64(d.i64()))
	case tagFloat32:
		return math.Float32frombits(d.u32())
	case tagTimestamp:
		return d.timestamp()
	case tagDate:
		return time.Unix(int64(int32(d.u32()))*secondsPerDay, 0).UTC()
	case tagBytes, tagProto, tagJSON, tagPGJSONB:
		return append([]byte{}, d.bytes()...)
	case tagInterval:
		return Interval{int32(d.u32()), int32(d.u32()), d.i64(), d.u32()}
	case tagUUID:
		b := d.fixed(16)
		return fmt.Sprintf("%x-%x-%x-%x-%x", b[:4], b[4:6], b[6:8], b[8:10], b[10:])
	case tagArray:
		elements := make([]any, d.count())
		for i := range elements {
			elements[i] = d.cell(t.element)
		}
		return elements
	case tagStruct:
		fields := make(Struct, len(t.fields))
		for i := range fields {
			fields[i] = Field{t.fields[i].name, d.cell(&t.fields[i].valueType)}
		}
		return fields
	default:
		return d.string()
	}
}
