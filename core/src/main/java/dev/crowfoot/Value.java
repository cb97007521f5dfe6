package dev.crowfoot;

import dev.crowfoot.internal.value.Encoded;
import org.jspecify.annotations.Nullable;

/**
 * A value for a parameter, mutation or key, with its Spanner type. Plain Java objects do in all
 * those places; a {@code Value} is for when the class does not say enough, as with JSON or a typed
 * NULL.
 *
 * <p>Immutable: the object is encoded at once. One that does not fit its type is an error, and is
 * never rounded. NUMERIC and JSON become PG_NUMERIC and PG_JSONB on a PostgreSQL database.
 */
public final class Value {
  /** In a mutation, the time of the commit, for a column that allows commit timestamps. */
  public static final Value COMMIT_TIMESTAMP = new Value(Encoded.COMMIT_TIMESTAMP);

  static {
    ValueAccessor.install();
  }

  final Encoded encoded;

  private Value(Encoded encoded) {
    this.encoded = encoded;
  }

  /**
   * Returns a value of the type that the object's class implies.
   *
   * @param value a {@code Value}, {@code Boolean}, {@code Byte} to {@code Long}, {@code
   *     BigInteger}, {@code Float}, {@code Double}, {@code BigDecimal}, {@code String}, {@code
   *     byte[]}, {@code LocalDate}, {@code Instant}, {@code OffsetDateTime}, {@code ZonedDateTime},
   *     {@code UUID}, {@link Interval}, {@link Struct}, a protobuf message or enum, or an array or
   *     collection of those; null is the NULL whose type Spanner infers
   */
  public static Value of(@Nullable Object value) {
    return value instanceof Value same ? same : new Value(Encoded.of(value));
  }

  /**
   * Returns a value, or the NULL, of the given type. A numeric type takes any number that fits it
   * exactly. NUMERIC, DATE, TIMESTAMP, UUID and INTERVAL also take their text form.
   */
  public static Value of(Type type, @Nullable Object value) {
    return new Value(Encoded.of(type, value));
  }

  /** Returns text, or NULL, whose type Spanner infers from the SQL around it. */
  public static Value untyped(@Nullable String text) {
    return of(Type.UNKNOWN, text);
  }

  /** Compares the type and the encoding, so 1.0 and 1.00 differ as they do for BigDecimal. */
  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Value that && encoded.equals(that.encoded);
  }

  @Override
  public int hashCode() {
    return encoded.hashCode();
  }

  /** Names the type, and never shows the value. */
  @Override
  public String toString() {
    return "Value(" + encoded.type() + ")";
  }
}
