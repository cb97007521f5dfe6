package dev.crowfoot.jdbc.internal.base;

import java.sql.SQLException;
import java.sql.Wrapper;
import org.jspecify.annotations.Nullable;

/** Unwraps to the object itself, or to the core's object behind it. */
public abstract class JdbcWrapper implements Wrapper {
  /** Returns the core's object behind this one, if there is one. */
  protected Object wrapped() {
    return this;
  }

  @Override
  public final boolean isWrapperFor(@Nullable Class<?> type) {
    return type != null && (type.isInstance(this) || type.isInstance(wrapped()));
  }

  @Override
  public final <T> T unwrap(@Nullable Class<T> type) throws SQLException {
    if (type == null || !isWrapperFor(type)) {
      throw SqlErrors.invalid("This object does not wrap " + type);
    }
    return type.cast(type.isInstance(this) ? this : wrapped());
  }
}
