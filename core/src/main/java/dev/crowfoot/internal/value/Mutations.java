package dev.crowfoot.internal.value;

import com.google.spanner.v1.Mutation.Delete;
import com.google.spanner.v1.Mutation.Write;
import dev.crowfoot.Mutation;
import dev.crowfoot.SpannerException;
import dev.crowfoot.internal.error.Errors;
import dev.crowfoot.internal.wire.WireWriter;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Encodes mutations, as bodies of {@code google.spanner.v1.Mutation}. */
public final class Mutations {
  /** Room for the tags and lengths around a mutation's parts. */
  private static final int FRAMING = 40;

  private Mutations() {}

  /** Returns the body, which is shared and must not be changed. */
  public static byte[] encode(Mutation mutation) {
    return Internals.get().encoded(mutation);
  }

  /**
   * Returns the body of the mutation that should begin a transaction of mutations alone: one that
   * is not an insert if there is any, or else the insert with the most rows.
   */
  public static byte[] key(List<Mutation> mutations) {
    Mutation largest = mutations.get(0);
    for (Mutation mutation : mutations) {
      int rows = Internals.get().insertedRows(mutation);
      if (rows < 0) {
        return encode(mutation);
      }
      if (rows > Internals.get().insertedRows(largest)) {
        largest = mutation;
      }
    }
    return encode(largest);
  }

  /** Adds a column and its value to a row that is being built, or on failure adds neither. */
  public static void set(
      WireWriter columns, WireWriter row, String column, @Nullable Object value) {
    int before = row.size();
    try {
      Encoded.writeElement(row, value);
      columns.string(Write.COLUMNS_FIELD_NUMBER, column);
    } catch (SpannerException e) {
      row.truncate(before);
      throw Encoded.at("Column " + column, e);
    }
  }

  /** Encodes a write of the one row that {@link #set} built. */
  public static byte[] write(Mutation.Kind kind, String table, WireWriter columns, WireWriter row) {
    WireWriter out = new WireWriter(table.length() + columns.size() + row.size() + FRAMING);
    int write = out.begin(field(kind));
    out.string(Write.TABLE_FIELD_NUMBER, table).append(columns);
    int values = out.begin(Write.VALUES_FIELD_NUMBER);
    out.append(row).end(values);
    out.end(write);
    return out.toByteArray();
  }

  /** Encodes a write of many rows. */
  public static byte[] write(
      Mutation.Kind kind, String table, List<String> columns, List<? extends List<?>> rows) {
    WireWriter out = new WireWriter(256);
    int write = out.begin(field(kind));
    out.string(Write.TABLE_FIELD_NUMBER, table);
    for (String column : columns) {
      out.string(Write.COLUMNS_FIELD_NUMBER, column);
    }
    int number = 0;
    for (List<?> row : rows) {
      writeRow(out, ++number, columns, row);
    }
    out.end(write);
    return out.toByteArray();
  }

  /** Encodes a delete of the keys in the body of a {@code KeySet}. */
  public static byte[] delete(String table, byte[] keys) {
    WireWriter out = new WireWriter(table.length() + keys.length + FRAMING);
    int delete = out.begin(com.google.spanner.v1.Mutation.DELETE_FIELD_NUMBER);
    out.string(Delete.TABLE_FIELD_NUMBER, table)
        .bytes(Delete.KEY_SET_FIELD_NUMBER, keys)
        .end(delete);
    return out.toByteArray();
  }

  private static void writeRow(WireWriter out, int number, List<String> columns, List<?> row) {
    if (row.size() != columns.size()) {
      throw Errors.invalid(
          "Row " + number + " has " + row.size() + " values for " + columns.size() + " columns");
    }
    int values = out.begin(Write.VALUES_FIELD_NUMBER);
    int column = 0;
    for (Object value : row) {
      try {
        Encoded.writeElement(out, value);
      } catch (SpannerException e) {
        throw Encoded.at("Row " + number + ", column " + columns.get(column), e);
      }
      column++;
    }
    out.end(values);
  }

  private static int field(Mutation.Kind kind) {
    return switch (kind) {
      case INSERT -> com.google.spanner.v1.Mutation.INSERT_FIELD_NUMBER;
      case UPDATE -> com.google.spanner.v1.Mutation.UPDATE_FIELD_NUMBER;
      case INSERT_OR_UPDATE -> com.google.spanner.v1.Mutation.INSERT_OR_UPDATE_FIELD_NUMBER;
      case REPLACE -> com.google.spanner.v1.Mutation.REPLACE_FIELD_NUMBER;
    };
  }
}
