package dev.crowfoot;

import java.math.BigDecimal;
import java.time.Instant;
import java.time.LocalDate;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One row of a result. Columns are numbered from 0.
 *
 * <p>A getter never rounds or truncates: it throws {@link SpannerException} with OUT_OF_RANGE if
 * the value does not fit, and with INVALID_ARGUMENT if the column is missing or of another type.
 * For NULL, getters of objects return null, and those of primitives throw FAILED_PRECONDITION.
 */
public interface Row {
  /** Returns the names and types of the columns. */
  List<Column> columns();

  /** Returns the first column with this name, ignoring case. An unknown name is an error. */
  int indexOf(String name);

  /** Returns whether the cell is NULL. */
  boolean isNull(int column);

  /** As {@link #isNull(int)}, by name. */
  default boolean isNull(String column) {
    return isNull(indexOf(column));
  }

  /** Returns a BOOL. NULL is an error. */
  boolean getBoolean(int column);

  /** As {@link #getBoolean(int)}, by name. */
  default boolean getBoolean(String column) {
    return getBoolean(indexOf(column));
  }

  /**
   * Returns an INT64 or an enum's number, or any other number that is exactly a long. NULL is an
   * error.
   */
  long getLong(int column);

  /** As {@link #getLong(int)}, by name. */
  default long getLong(String column) {
    return getLong(indexOf(column));
  }

  /** Returns a FLOAT32, or any other number that is exactly a float. NULL is an error. */
  float getFloat(int column);

  /** As {@link #getFloat(int)}, by name. */
  default float getFloat(String column) {
    return getFloat(indexOf(column));
  }

  /**
   * Returns a FLOAT64 or FLOAT32, or any other number that is exactly a double. NULL is an error.
   */
  double getDouble(int column);

  /** As {@link #getDouble(int)}, by name. */
  default double getDouble(String column) {
    return getDouble(indexOf(column));
  }

  /** Returns the text form of any type: Base64 for bytes, RFC 3339 in UTC for a timestamp. */
  @Nullable String getString(int column);

  /** As {@link #getString(int)}, by name. */
  default @Nullable String getString(String column) {
    return getString(indexOf(column));
  }

  /** Returns a NUMERIC, or any other finite number. */
  @Nullable BigDecimal getBigDecimal(int column);

  /** As {@link #getBigDecimal(int)}, by name. */
  default @Nullable BigDecimal getBigDecimal(String column) {
    return getBigDecimal(indexOf(column));
  }

  /** Returns BYTES, or a serialized protobuf message, in a new array. */
  byte @Nullable [] getBytes(int column);

  /** As {@link #getBytes(int)}, by name. */
  default byte @Nullable [] getBytes(String column) {
    return getBytes(indexOf(column));
  }

  /** Returns a DATE. */
  @Nullable LocalDate getDate(int column);

  /** As {@link #getDate(int)}, by name. */
  default @Nullable LocalDate getDate(String column) {
    return getDate(indexOf(column));
  }

  /** Returns a TIMESTAMP. */
  @Nullable Instant getInstant(int column);

  /** As {@link #getInstant(int)}, by name. */
  default @Nullable Instant getInstant(String column) {
    return getInstant(indexOf(column));
  }

  /** Returns the cell in the Java class that its {@link Type} names. */
  @Nullable Object get(int column);

  /** As {@link #get(int)}, by name. */
  default @Nullable Object get(String column) {
    return get(indexOf(column));
  }

  /**
   * Returns the cell as an instance of {@code type}: its own class, {@code String}, any class of
   * number that holds it exactly, {@code OffsetDateTime} in UTC, a Java array, or a generated
   * protobuf message or enum.
   */
  <T> @Nullable T get(int column, Class<T> type);

  /** As {@link #get(int, Class)}, by name. */
  default <T> @Nullable T get(String column, Class<T> type) {
    return get(indexOf(column), type);
  }
}
