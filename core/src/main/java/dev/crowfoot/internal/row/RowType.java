package dev.crowfoot.internal.row;

import dev.crowfoot.Column;
import dev.crowfoot.Type;
import dev.crowfoot.internal.error.Errors;
import dev.crowfoot.internal.value.TypeWire;
import dev.crowfoot.internal.wire.WireReader;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.zip.CRC32;
import org.jspecify.annotations.Nullable;

/** The columns of a result. Immutable, and shared by results whose metadata is the same. */
public final class RowType {
  private static final int CACHE_SLOTS = 512;
  private static final int MAX_CACHED_BYTES = 8 * 1024;

  /**
   * Read and written without a lock: entries are immutable, and a lost one is only parsed again.
   */
  private static final @Nullable RowType[] CACHE = new RowType[CACHE_SLOTS];

  final Type[] types;
  private final List<Column> columns;
  private final byte[] encoded;
  private volatile @Nullable Map<String, Integer> indexes;

  private RowType(List<Column> columns, byte[] encoded) {
    this.columns = List.copyOf(columns);
    this.encoded = encoded;
    this.types = new Type[columns.size()];
    for (int i = 0; i < types.length; i++) {
      types[i] = this.columns.get(i).type();
    }
  }

  public static RowType of(List<Column> columns) {
    return new RowType(columns, new byte[0]);
  }

  /** Reads the body of a {@code StructType}, or finds the same bytes already read. */
  static RowType read(byte[] data, int from, int to) {
    if (to - from > MAX_CACHED_BYTES) {
      return of(TypeWire.readColumns(new WireReader(data, from, to)));
    }
    CRC32 hash = new CRC32();
    hash.update(data, from, to - from);
    int slot = (int) hash.getValue() & (CACHE_SLOTS - 1);
    RowType type = CACHE[slot];
    if (type == null || !Arrays.equals(type.encoded, 0, type.encoded.length, data, from, to)) {
      byte[] encoded = Arrays.copyOfRange(data, from, to);
      type = new RowType(TypeWire.readColumns(new WireReader(encoded)), encoded);
      CACHE[slot] = type;
    }
    return type;
  }

  public List<Column> columns() {
    return columns;
  }

  /** Returns the first column with this name, ignoring case. An unknown name is an error. */
  public int indexOf(String name) {
    Map<String, Integer> known = indexes;
    if (known == null) {
      known = indexNames();
      indexes = known;
    }
    Integer index = known.get(name);
    if (index == null) {
      index = known.get(name.toLowerCase(Locale.ROOT));
    }
    if (index == null) {
      throw Errors.invalid("There is no column named " + name + " among " + columns);
    }
    return index;
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return this == other || (other instanceof RowType that && columns.equals(that.columns));
  }

  @Override
  public int hashCode() {
    return columns.hashCode();
  }

  @Override
  public String toString() {
    return columns.toString();
  }

  /** Holds each name as it is spelled too, so the usual look-up allocates nothing. */
  private Map<String, Integer> indexNames() {
    Map<String, Integer> names = new HashMap<>();
    for (int i = 0; i < types.length; i++) {
      String name = columns.get(i).name();
      Integer earlier = names.putIfAbsent(name.toLowerCase(Locale.ROOT), i);
      names.putIfAbsent(name, Objects.requireNonNullElse(earlier, i));
    }
    return names;
  }
}
