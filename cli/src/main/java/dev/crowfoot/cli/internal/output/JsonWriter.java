package dev.crowfoot.cli.internal.output;

import dev.crowfoot.Column;
import dev.crowfoot.Row;
import dev.crowfoot.Struct;
import dev.crowfoot.Type;
import java.io.IOException;
import java.io.Writer;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Base64;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** One JSON object for each row, on a line of its own. */
final class JsonWriter implements ResultWriter {
  private final Writer out;
  private final List<Column> columns;
  private final List<String> keys;
  private final StringBuilder line = new StringBuilder();

  JsonWriter(Writer out, List<Column> columns) {
    this.out = out;
    this.columns = columns;
    this.keys = uniqueKeys(columns);
  }

  @Override
  public void write(Row row) throws IOException {
    line.setLength(0);
    line.append('{');
    for (int i = 0; i < keys.size(); i++) {
      Type type = columns.get(i).type();
      appendKey(keys, i);
      appendValue(type, type.code() == Type.Code.UNKNOWN ? row.getString(i) : row.get(i));
    }
    out.append(line.append("}\n"));
  }

  private void appendKey(List<String> names, int index) {
    line.append(index == 0 ? "" : ",");
    appendString(names.get(index));
    line.append(':');
  }

  private void appendValue(Type type, @Nullable Object value) {
    if (value == null) {
      line.append("null");
      return;
    }
    switch (type.code()) {
      case BOOL, INT64, PG_OID, ENUM -> line.append(value);
      case FLOAT32, FLOAT64 -> {
        if (Double.isFinite(((Number) value).doubleValue())) {
          line.append(value);
        } else {
          appendString(value.toString());
        }
      }
      case JSON, PG_JSONB -> appendDocument((String) value);
      case ARRAY -> appendArray(type.elementType(), (List<?>) value);
      case STRUCT -> appendStruct((Struct) value);
      case BYTES, PROTO -> appendString(Base64.getEncoder().encodeToString((byte[]) value));
      // A decimal is a string, since most parsers would round a number to a double.
      default ->
          appendString(
              value instanceof BigDecimal decimal ? decimal.toPlainString() : value.toString());
    }
  }

  private void appendArray(Type elementType, List<?> elements) {
    line.append('[');
    for (int i = 0; i < elements.size(); i++) {
      line.append(i == 0 ? "" : ",");
      appendValue(elementType, elements.get(i));
    }
    line.append(']');
  }

  private void appendStruct(Struct struct) {
    List<String> names = uniqueKeys(struct.fields());
    line.append('{');
    for (int i = 0; i < names.size(); i++) {
      appendKey(names, i);
      appendValue(struct.fields().get(i).type(), struct.values().get(i));
    }
    line.append('}');
  }

  /** In valid JSON a code below the space is layout, and other controls are inside strings. */
  private void appendDocument(String json) {
    for (int i = 0; i < json.length(); i++) {
      char c = json.charAt(i);
      if (Text.isControl(c)) {
        line.append(c < ' ' ? " " : Text.unicodeEscape(c));
      } else {
        line.append(c);
      }
    }
  }

  private void appendString(String text) {
    line.append('"');
    for (int i = 0; i < text.length(); i++) {
      char c = text.charAt(i);
      switch (c) {
        case '"', '\\' -> line.append('\\').append(c);
        case '\n' -> line.append("\\n");
        case '\r' -> line.append("\\r");
        case '\t' -> line.append("\\t");
        default -> {
          if (Text.isControl(c)) {
            line.append(Text.unicodeEscape(c));
          } else {
            line.append(c);
          }
        }
      }
    }
    line.append('"');
  }

  /** A parser keeps only one value for a key, so a missing or repeated name gets a new one. */
  private static List<String> uniqueKeys(List<Column> columns) {
    Set<String> taken = new HashSet<>();
    columns.forEach(column -> taken.add(column.name()));
    Set<String> seen = new HashSet<>();
    List<String> keys = new ArrayList<>();
    for (Column column : columns) {
      String key = column.name();
      if (key.isEmpty() || !seen.add(key)) {
        key = (key.isEmpty() ? "column" : key) + "_" + (keys.size() + 1);
        while (!taken.add(key)) {
          key += "_";
        }
      }
      keys.add(key);
    }
    return keys;
  }
}
