package dev.crowfoot;

import dev.crowfoot.internal.value.Keys;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The parts of a primary or index key, in order, or the first few of them in a range. Immutable.
 */
public final class Key {
  final byte[] encoded;
  private final int parts;

  private Key(List<?> parts) {
    this.encoded = Keys.key(parts);
    this.parts = parts.size();
  }

  /** Returns a key of objects that {@link Value#of(Object)} takes. A lone null is one NULL part. */
  public static Key of(@Nullable Object @Nullable ... parts) {
    return new Key(parts == null ? Collections.singletonList(null) : Arrays.asList(parts));
  }

  /** Returns a key with one part for each element. */
  public static Key ofList(List<?> parts) {
    return new Key(parts);
  }

  /** Compares what Spanner would receive. */
  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Key that && Arrays.equals(encoded, that.encoded);
  }

  @Override
  public int hashCode() {
    return Arrays.hashCode(encoded);
  }

  /** Counts the parts, and never shows them. */
  @Override
  public String toString() {
    return "Key(" + parts + (parts == 1 ? " part)" : " parts)");
  }
}
