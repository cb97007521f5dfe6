package dev.crowfoot.internal.value;

import dev.crowfoot.Mutation;
import dev.crowfoot.Read;
import dev.crowfoot.Statement;
import dev.crowfoot.Value;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Reaches the encoded contents of the public value classes, which keep them out of their API. Each
 * of those classes installs the accessor as it loads, so it is there before any instance is.
 */
public final class Internals {
  /** Implemented inside the public package. */
  public interface Accessor {
    Encoded encoded(Value value);

    Parameters parameters(Statement statement);

    /** Returns other SQL and values with the options of {@code whole}. */
    Statement part(Statement whole, String sql, Parameters parameters);

    Reads.Target target(Read read);

    byte[] encoded(Mutation mutation);

    /** Returns the number of rows that the mutation inserts, or -1 if it is of another kind. */
    int insertedRows(Mutation mutation);
  }

  private static volatile @Nullable Accessor accessor;

  private Internals() {}

  public static void install(Accessor installed) {
    accessor = installed;
  }

  static Accessor get() {
    return Objects.requireNonNull(accessor);
  }

  static Encoded of(Value value) {
    return get().encoded(value);
  }
}
