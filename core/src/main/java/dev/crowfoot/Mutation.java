package dev.crowfoot;

import dev.crowfoot.internal.value.Mutations;
import dev.crowfoot.internal.wire.WireWriter;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A change to rows that needs no SQL. Mutations take effect at the commit, in order, and the
 * transaction's own reads do not see them. Immutable: each value is encoded when it is given.
 */
public final class Mutation {
  /** The ways to write a row. */
  public enum Kind {
    /** Adds a row, and fails if it exists. */
    INSERT,
    /** Changes the given columns, and fails if the row is missing. */
    UPDATE,
    /** Adds a row, or changes the given columns if it exists. */
    INSERT_OR_UPDATE,
    /** Deletes the row if it exists, and then adds it. */
    REPLACE
  }

  static {
    ValueAccessor.install();
  }

  final byte[] encoded;

  /** The number of rows of an insert, and -1 for every other kind. */
  final int insertedRows;

  private final @Nullable Kind kind;
  private final String table;

  private Mutation(@Nullable Kind kind, String table, int rows, byte[] encoded) {
    this.kind = kind;
    this.table = table;
    this.insertedRows = kind == Kind.INSERT ? rows : -1;
    this.encoded = encoded;
  }

  /** Starts an {@link Kind#INSERT} of one row. */
  public static Builder insert(String table) {
    return new Builder(Kind.INSERT, table);
  }

  /** Starts an {@link Kind#UPDATE} of one row. */
  public static Builder update(String table) {
    return new Builder(Kind.UPDATE, table);
  }

  /** Starts an {@link Kind#INSERT_OR_UPDATE} of one row. */
  public static Builder insertOrUpdate(String table) {
    return new Builder(Kind.INSERT_OR_UPDATE, table);
  }

  /** Starts a {@link Kind#REPLACE} of one row. */
  public static Builder replace(String table) {
    return new Builder(Kind.REPLACE, table);
  }

  /** Returns a write of many rows, each with a value for every one of {@code columns}. */
  public static Mutation of(
      Kind kind, String table, List<String> columns, List<? extends List<?>> rows) {
    return new Mutation(kind, table, rows.size(), Mutations.write(kind, table, columns, rows));
  }

  /** Returns a delete of these rows. Those that do not exist are passed over. */
  public static Mutation delete(String table, KeySet keys) {
    return new Mutation(null, table, 0, Mutations.delete(table, keys.encoded));
  }

  /** Compares what Spanner would receive. */
  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Mutation that && Arrays.equals(encoded, that.encoded);
  }

  @Override
  public int hashCode() {
    return Arrays.hashCode(encoded);
  }

  /** Names the kind and the table, and never shows a value. */
  @Override
  public String toString() {
    return (kind == null ? "DELETE" : kind.name()) + " " + table;
  }

  /** Collects the columns of one row, which must include its key. For one thread at a time. */
  public static final class Builder {
    private final Kind kind;
    private final String table;
    private final WireWriter columns = new WireWriter();
    private final WireWriter row = new WireWriter(192);

    private Builder(Kind kind, String table) {
      this.kind = kind;
      this.table = table;
    }

    /** Gives a column any object that {@link Value#of(Object)} takes. Set each column once. */
    public Builder set(String column, @Nullable Object value) {
      Mutations.set(columns, row, column, value);
      return this;
    }

    /** Returns the mutation. */
    public Mutation build() {
      return new Mutation(kind, table, 1, Mutations.write(kind, table, columns, row));
    }
  }
}
