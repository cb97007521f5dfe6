package dev.crowfoot;

import dev.crowfoot.internal.value.Parameters;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * SQL with its values and options. Immutable: each value is encoded when it is given, so changing
 * an array afterwards changes nothing. A value is any object that {@link Value#of(Object)} takes.
 */
public final class Statement {
  static {
    ValueAccessor.install();
  }

  final Parameters parameters;
  private final String sql;
  private final List<Option<?>> options;
  private final boolean mayFail;

  Statement(String sql, Parameters parameters, List<Option<?>> options, boolean mayFail) {
    this.sql = Objects.requireNonNull(sql, "sql");
    this.parameters = parameters;
    this.options = options;
    this.mayFail = mayFail;
  }

  /**
   * Returns a statement whose values bind in turn to each {@code ?}, to {@code $1}, {@code $2} and
   * so on, or to each distinct {@code @name}. A lone null is one NULL, and a lone array such as a
   * {@code String[]} is one ARRAY. Only a plain {@code Object[]} counts as several values.
   */
  public static Statement of(String sql, @Nullable Object @Nullable ... values) {
    boolean lone = values == null || values.getClass() != Object[].class;
    return ofList(sql, lone ? Collections.singletonList(values) : Arrays.asList(values));
  }

  /** As {@link #of}, with one value for each element. */
  public static Statement ofList(String sql, List<?> values) {
    return new Statement(sql, Parameters.positional(values), List.of(), false);
  }

  /** Returns a statement with values by name, as for {@link #bind}. */
  public static Statement ofMap(String sql, Map<String, ?> values) {
    return new Statement(sql, Parameters.named(values), List.of(), false);
  }

  /**
   * Returns a copy in which a parameter has this value. A statement takes its values by position or
   * by name, never both.
   *
   * @param name {@code id} for {@code @id}, or {@code p1} for {@code $1}; case is ignored
   */
  public Statement bind(String name, @Nullable Object value) {
    return new Statement(sql, parameters.with(name, value), options, mayFail);
  }

  /** Returns a copy with more settings that hold for this statement alone. The last one wins. */
  public Statement with(Option<?>... more) {
    return new Statement(sql, parameters, concat(options, more), mayFail);
  }

  /**
   * Returns a copy whose failure does not make its transaction rollback-only when it is run without
   * waiting for the outcome.
   */
  public Statement mayFail() {
    return mayFail ? this : new Statement(sql, parameters, options, true);
  }

  /** Returns the SQL as it was written. */
  public String sql() {
    return sql;
  }

  /** Returns the options in the order in which they were added. */
  public List<Option<?>> options() {
    return options;
  }

  /** Returns whether {@link #mayFail} was called. */
  public boolean isMayFail() {
    return mayFail;
  }

  /** Returns the SQL, and never the values. */
  @Override
  public String toString() {
    return sql;
  }

  static List<Option<?>> concat(List<Option<?>> options, Option<?>[] more) {
    List<Option<?>> all = new ArrayList<>(options);
    Collections.addAll(all, more);
    return List.copyOf(all);
  }
}
