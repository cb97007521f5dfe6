package dev.crowfoot.internal.value;

import com.google.spanner.v1.ReadRequest;
import dev.crowfoot.Read;
import dev.crowfoot.internal.wire.Utf8;
import dev.crowfoot.internal.wire.WireWriter;
import java.util.List;

/** Encodes the part of a {@code ReadRequest} that says what to read. */
public final class Reads {
  private Reads() {}

  /** Writes the table, index, columns, keys and limit. */
  public static void writeTo(WireWriter out, Read read) {
    Target target = Internals.get().target(read);
    out.raw(target.fields);
    if (!target.index.isEmpty()) {
      out.string(ReadRequest.INDEX_FIELD_NUMBER, target.index);
    }
    if (target.limit != 0) {
      out.varint(ReadRequest.LIMIT_FIELD_NUMBER, target.limit);
    }
  }

  /** What a read asks for. Immutable. */
  public static final class Target {
    private final byte[] fields;
    private final String index;
    private final long limit;

    private Target(byte[] fields, String index, long limit) {
      this.fields = fields;
      this.index = index;
      this.limit = limit;
    }

    /** Reads columns of the rows in the body of a {@code KeySet}. */
    public static Target of(String table, byte[] keys, List<String> columns) {
      WireWriter out = new WireWriter().string(ReadRequest.TABLE_FIELD_NUMBER, table);
      for (String column : columns) {
        out.string(ReadRequest.COLUMNS_FIELD_NUMBER, column);
      }
      return new Target(out.bytes(ReadRequest.KEY_SET_FIELD_NUMBER, keys).toByteArray(), "", 0);
    }

    public Target withIndex(String name) {
      return new Target(fields, Utf8.checked(name), limit);
    }

    public Target withLimit(long rows) {
      return new Target(fields, index, rows);
    }
  }
}
