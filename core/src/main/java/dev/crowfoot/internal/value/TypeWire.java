package dev.crowfoot.internal.value;

import com.google.spanner.v1.StructType;
import com.google.spanner.v1.TypeCode;
import dev.crowfoot.Column;
import dev.crowfoot.Dialect;
import dev.crowfoot.Type;
import dev.crowfoot.internal.error.Errors;
import dev.crowfoot.internal.wire.WireReader;
import dev.crowfoot.internal.wire.WireWriter;
import java.util.ArrayList;
import java.util.List;

/** Reads and writes {@code google.spanner.v1.Type}. */
public final class TypeWire {
  private static final int CODE = com.google.spanner.v1.Type.CODE_FIELD_NUMBER;
  private static final int ELEMENT = com.google.spanner.v1.Type.ARRAY_ELEMENT_TYPE_FIELD_NUMBER;
  private static final int FIELDS = com.google.spanner.v1.Type.STRUCT_TYPE_FIELD_NUMBER;
  private static final int ANNOTATION = com.google.spanner.v1.Type.TYPE_ANNOTATION_FIELD_NUMBER;
  private static final int PROTO_NAME = com.google.spanner.v1.Type.PROTO_TYPE_FQN_FIELD_NUMBER;

  private TypeWire() {}

  /** Reads the fields of a {@code StructType}. */
  public static List<Column> readColumns(WireReader structType) {
    return readColumns(structType, 0);
  }

  /** Returns whether Spanner can be told this type, which it cannot if any part is unknown. */
  static boolean isDeclarable(Type type) {
    if (type.code() == Type.Code.ARRAY) {
      return isDeclarable(type.elementType());
    }
    for (int i = 0; i < type.fields().size(); i++) {
      if (!isDeclarable(type.fields().get(i).type())) {
        return false;
      }
    }
    return type.code() != Type.Code.UNKNOWN;
  }

  /** Returns the body of the type as a database of this dialect knows it. */
  static byte[] encode(Type type, Dialect dialect) {
    WireWriter out = new WireWriter(24);
    writeBody(out, type, dialect);
    return out.toByteArray();
  }

  private static void write(WireWriter out, int field, Type type, Dialect dialect) {
    int mark = out.begin(field);
    writeBody(out, type, dialect);
    out.end(mark);
  }

  private static void writeBody(WireWriter out, Type type, Dialect dialect) {
    Codecs.Entry entry = Codecs.entry(dialect == Dialect.POSTGRESQL ? forPostgres(type) : type);
    out.varint(CODE, entry.number());
    if (entry.annotation() != 0) {
      out.varint(ANNOTATION, entry.annotation());
    } else if (type.code() == Type.Code.ARRAY) {
      write(out, ELEMENT, type.elementType(), dialect);
    } else if (type.code() == Type.Code.STRUCT) {
      int fields = out.begin(FIELDS);
      for (Column column : type.fields()) {
        int one = out.begin(StructType.FIELDS_FIELD_NUMBER);
        if (!column.name().isEmpty()) {
          out.string(StructType.Field.NAME_FIELD_NUMBER, column.name());
        }
        write(out, StructType.Field.TYPE_FIELD_NUMBER, column.type(), dialect);
        out.end(one);
      }
      out.end(fields);
    } else if (!type.protoName().isEmpty()) {
      out.string(PROTO_NAME, type.protoName());
    }
  }

  private static Type forPostgres(Type type) {
    if (type.code() == Type.Code.NUMERIC) {
      return Type.PG_NUMERIC;
    }
    return type.code() == Type.Code.JSON ? Type.PG_JSONB : type;
  }

  private static List<Column> readColumns(WireReader in, int depth) {
    List<Column> columns = new ArrayList<>();
    while (in.next()) {
      if (in.field() == StructType.FIELDS_FIELD_NUMBER) {
        columns.add(readColumn(in.message(), depth));
      }
    }
    return columns;
  }

  private static Column readColumn(WireReader in, int depth) {
    String name = "";
    Type type = Type.UNKNOWN;
    while (in.next()) {
      if (in.field() == StructType.Field.NAME_FIELD_NUMBER) {
        name = in.string();
      } else if (in.field() == StructType.Field.TYPE_FIELD_NUMBER) {
        type = read(in.message(), depth);
      }
    }
    return new Column(name, type);
  }

  private static Type read(WireReader in, int depth) {
    if (depth > Type.MAX_DEPTH) {
      throw Errors.limit("A type cannot be nested more than " + Type.MAX_DEPTH + " levels deep");
    }
    long number = 0;
    long annotation = 0;
    Type element = Type.UNKNOWN;
    List<Column> fields = List.of();
    String protoName = "";
    while (in.next()) {
      switch (in.field()) {
        case CODE -> number = in.varint();
        case ANNOTATION -> annotation = in.varint();
        case ELEMENT -> element = read(in.message(), depth + 1);
        case FIELDS -> fields = readColumns(in.message(), depth + 1);
        case PROTO_NAME -> protoName = in.string();
        default -> {}
      }
    }
    if (number == TypeCode.ARRAY_VALUE) {
      return Type.array(element);
    } else if (number == TypeCode.STRUCT_VALUE) {
      return Type.struct(fields);
    } else if (number == TypeCode.PROTO_VALUE) {
      return Type.proto(protoName);
    } else if (number == TypeCode.ENUM_VALUE) {
      return Type.protoEnum(protoName);
    }
    return scalar(number, annotation);
  }

  /** An annotation never changes how a value is encoded, so one that is not known is ignored. */
  private static Type scalar(long number, long annotation) {
    for (Codecs.Entry entry : Codecs.TABLE.values()) {
      Type type = entry.type();
      if (type != null && entry.number() == number && entry.annotation() == annotation) {
        return type;
      }
    }
    return annotation == 0 ? Type.UNKNOWN : scalar(number, 0);
  }
}
