package dev.crowfoot;

import dev.crowfoot.internal.value.Keys;
import dev.crowfoot.internal.wire.WireWriter;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Keys and ranges of keys, to read or delete. A row that is named twice counts once. Immutable. */
public final class KeySet {
  private static final KeySet ALL = new KeySet(Keys.all());

  final byte[] encoded;

  private KeySet(byte[] encoded) {
    this.encoded = encoded;
  }

  /** Returns every row of the table or index. */
  public static KeySet all() {
    return ALL;
  }

  /** Returns the rows with these whole keys. */
  public static KeySet of(Key... keys) {
    return of(Arrays.asList(keys));
  }

  /** Returns the rows with these whole keys. */
  public static KeySet of(List<Key> keys) {
    WireWriter out = new WireWriter();
    for (Key key : keys) {
      Keys.add(out, key.encoded);
    }
    return new KeySet(out.toByteArray());
  }

  /**
   * Returns the rows from {@code start} to {@code end}, in the order of the table or index. Either
   * may be a prefix of a key: a closed bound includes all rows with that prefix, and an open one
   * excludes them.
   */
  public static KeySet range(Key start, boolean startClosed, Key end, boolean endClosed) {
    return new KeySet(Keys.range(start.encoded, startClosed, end.encoded, endClosed));
  }

  /** Returns the rows that are in any of the sets. */
  public static KeySet union(List<KeySet> sets) {
    // Protobuf merges messages that follow each other.
    WireWriter out = new WireWriter();
    for (KeySet set : sets) {
      out.raw(set.encoded);
    }
    return new KeySet(out.toByteArray());
  }

  /** Compares what Spanner would receive, so order matters. */
  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof KeySet that && Arrays.equals(encoded, that.encoded);
  }

  @Override
  public int hashCode() {
    return Arrays.hashCode(encoded);
  }

  /** Never shows the keys. */
  @Override
  public String toString() {
    return equals(ALL) ? "KeySet(all)" : "KeySet";
  }
}
