package dev.crowfoot.testkit;

import com.google.protobuf.NullValue;
import com.google.protobuf.Value;
import com.google.spanner.v1.StructType;
import com.google.spanner.v1.Type;
import com.google.spanner.v1.TypeAnnotationCode;
import com.google.spanner.v1.TypeCode;
import java.util.Base64;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Converts between a test's plain Java values and type names, and Spanner's encoding. */
final class Cells {
  private Cells() {}

  static Value encode(@Nullable Object value) {
    if (value == null) {
      return Value.newBuilder().setNullValue(NullValue.NULL_VALUE).build();
    }
    if (value instanceof Value encoded) {
      return encoded;
    }
    if (value instanceof Boolean flag) {
      return Value.newBuilder().setBoolValue(flag).build();
    }
    if ((value instanceof Double || value instanceof Float)
        && Double.isFinite(((Number) value).doubleValue())) {
      return Value.newBuilder().setNumberValue(((Number) value).doubleValue()).build();
    }
    if (value instanceof byte[] bytes) {
      return Chunks.string(Base64.getEncoder().encodeToString(bytes));
    }
    if (value instanceof List<?> elements) {
      return Chunks.list(elements.stream().map(Cells::encode).toList());
    }
    return Chunks.string(value.toString());
  }

  static String text(Value value) {
    return switch (value.getKindCase()) {
      case STRING_VALUE -> value.getStringValue();
      case BOOL_VALUE -> String.valueOf(value.getBoolValue());
      case NUMBER_VALUE -> String.valueOf(value.getNumberValue());
      case LIST_VALUE ->
          value.getListValue().getValuesList().stream().map(Cells::text).toList().toString();
      default -> "NULL";
    };
  }

  static StructType columns(String text) {
    StructType.Builder columns = StructType.newBuilder();
    int depth = 0;
    int start = 0;
    for (int i = 0; i <= text.length() && !text.isBlank(); i++) {
      char c = i < text.length() ? text.charAt(i) : ',';
      if (c == '<') {
        depth++;
      } else if (c == '>') {
        depth--;
      } else if (c == ',' && depth == 0) {
        columns.addFields(column(text.substring(start, i).strip()));
        start = i + 1;
      }
    }
    if (depth != 0) {
      throw new IllegalArgumentException("Unbalanced brackets in: " + text);
    }
    return columns.build();
  }

  private static StructType.Field column(String text) {
    int bracket = text.indexOf('<');
    int space = text.lastIndexOf(' ', bracket < 0 ? text.length() : bracket);
    return StructType.Field.newBuilder()
        .setName(text.substring(0, space + 1).strip())
        .setType(type(text.substring(space + 1)))
        .build();
  }

  private static Type.Builder type(String text) {
    int bracket = text.indexOf('<');
    String name = bracket < 0 ? text : text.substring(0, bracket);
    String inner = bracket < 0 ? "" : text.substring(bracket + 1, text.length() - 1).strip();
    Type.Builder type = Type.newBuilder();
    return switch (name) {
      case "ARRAY" -> type.setCode(TypeCode.ARRAY).setArrayElementType(type(inner));
      case "STRUCT" -> type.setCode(TypeCode.STRUCT).setStructType(columns(inner));
      case "PG_NUMERIC" ->
          type.setCode(TypeCode.NUMERIC).setTypeAnnotation(TypeAnnotationCode.PG_NUMERIC);
      case "PG_JSONB" -> type.setCode(TypeCode.JSON).setTypeAnnotation(TypeAnnotationCode.PG_JSONB);
      case "PG_OID" -> type.setCode(TypeCode.INT64).setTypeAnnotation(TypeAnnotationCode.PG_OID);
      default -> type.setCode(TypeCode.valueOf(name)).setProtoTypeFqn(inner);
    };
  }
}
