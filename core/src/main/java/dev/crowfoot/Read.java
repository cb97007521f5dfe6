package dev.crowfoot;

import dev.crowfoot.internal.error.Errors;
import dev.crowfoot.internal.value.Reads;
import java.util.Arrays;
import java.util.List;

/** A read of rows by key, which needs no SQL. Rows come in the order of their keys. Immutable. */
public final class Read {
  static {
    ValueAccessor.install();
  }

  final Reads.Target target;
  private final String table;
  private final List<Option<?>> options;
  private final boolean mayFail;

  private Read(String table, Reads.Target target, List<Option<?>> options, boolean mayFail) {
    this.table = table;
    this.target = target;
    this.options = options;
    this.mayFail = mayFail;
  }

  /** Returns a read of one or more columns of the rows with these keys. */
  public static Read of(String table, KeySet keys, String... columns) {
    if (columns.length == 0) {
      throw Errors.invalid("A read needs at least one column");
    }
    return new Read(
        table, Reads.Target.of(table, keys.encoded, Arrays.asList(columns)), List.of(), false);
  }

  /** Returns a copy whose keys are those of this index, which must hold all of the columns. */
  public Read index(String name) {
    return new Read(table, target.withIndex(name), options, mayFail);
  }

  /** Returns a copy that stops after this many rows. As in Spanner's API, 0 means no limit. */
  public Read limit(long rows) {
    if (rows < 0) {
      throw Errors.invalid("The limit of a read cannot be negative");
    }
    return new Read(table, target.withLimit(rows), options, mayFail);
  }

  /** Returns a copy with more settings that hold for this read alone. The last one wins. */
  public Read with(Option<?>... more) {
    return new Read(table, target, Statement.concat(options, more), mayFail);
  }

  /** As {@link Statement#mayFail}. */
  public Read mayFail() {
    return mayFail ? this : new Read(table, target, options, true);
  }

  /** Returns the table's name. */
  public String table() {
    return table;
  }

  /** Returns the options in the order in which they were added. */
  public List<Option<?>> options() {
    return options;
  }

  /** Returns whether {@link #mayFail} was called. */
  public boolean isMayFail() {
    return mayFail;
  }

  /** Names the table, and never shows the keys. */
  @Override
  public String toString() {
    return "READ " + table;
  }
}
