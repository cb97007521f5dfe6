package dev.crowfoot.jdbc.internal.base;

import dev.crowfoot.ErrorCode;
import dev.crowfoot.SpannerException;
import dev.crowfoot.internal.error.Errors;
import java.sql.SQLDataException;
import java.sql.SQLException;
import java.sql.SQLFeatureNotSupportedException;
import java.sql.SQLIntegrityConstraintViolationException;
import java.sql.SQLInvalidAuthorizationSpecException;
import java.sql.SQLNonTransientConnectionException;
import java.sql.SQLSyntaxErrorException;
import java.sql.SQLTimeoutException;
import java.sql.SQLTransactionRollbackException;
import java.sql.SQLTransientConnectionException;
import org.jspecify.annotations.Nullable;

/**
 * Makes every {@link SQLException} that the driver throws. The error code is the gRPC status
 * number, the class follows from the SQLSTATE, and the cause is a {@link SpannerException}.
 */
public final class SqlErrors {
  private SqlErrors() {}

  /** Translates an error of the core. Anything else is reported as INTERNAL. */
  public static SQLException translate(Throwable error) {
    SpannerException cause = Errors.from(error);
    return create(cause.sqlState(), cause);
  }

  /** An argument is wrong in any state. */
  public static SQLException invalid(String detail) {
    return create("HY024", Errors.invalid(detail));
  }

  /** A column or parameter does not exist. */
  public static SQLException badIndex(String what, long index, int count) {
    String range = count == 0 ? "there are none" : "they are numbered from 1 to " + count;
    return create("07009", Errors.invalid("There is no " + what + " " + index + ": " + range));
  }

  /** A value cannot become the type that was asked for. */
  public static SQLException cannotConvert(String from, String to) {
    return create("22018", Errors.invalid("Cannot convert " + from + " to " + to));
  }

  /** A number is too large for the type that was asked for. */
  public static SQLException overflow(String to) {
    return create("22003", Errors.outOfRange("The value is out of range for " + to));
  }

  /** A statement, result set or large object was used after its end. */
  public static SQLException closed(String what) {
    return create("HY010", Errors.precondition("The " + what + " is closed"));
  }

  /** An optional part of JDBC is missing. */
  public static SQLException unsupported(String feature) {
    return translate(new SpannerException(ErrorCode.UNIMPLEMENTED, feature + " is not supported"));
  }

  /** Refuses a negative size or time. */
  public static void checkNotNegative(long value, String name) throws SQLException {
    if (value < 0) {
      throw invalid("The " + name + " cannot be negative");
    }
  }

  /** Refuses a null argument. */
  public static <T> T checkNotNull(@Nullable T value, String name) throws SQLException {
    if (value == null) {
      throw create("HY009", Errors.invalid("The " + name + " cannot be null"));
    }
    return value;
  }

  /** Returns the exception of the class that JDBC gives to {@code state}. */
  public static SQLException create(String state, SpannerException cause) {
    return ByState.create(state, cause);
  }

  /** Apart, so that the exception classes are loaded only once something fails. */
  private static final class ByState {
    static SQLException create(String state, SpannerException cause) {
      String message = cause.getMessage();
      int code = cause.code().number();
      return switch (state.substring(0, 2)) {
        case "0A" -> new SQLFeatureNotSupportedException(message, state, code, cause);
        // After an unknown commit, trying again could apply the transaction twice: not transient.
        case "08" ->
            state.equals("08001") || state.equals("08006")
                ? new SQLTransientConnectionException(message, state, code, cause)
                : new SQLNonTransientConnectionException(message, state, code, cause);
        case "22" -> new SQLDataException(message, state, code, cause);
        case "23" -> new SQLIntegrityConstraintViolationException(message, state, code, cause);
        case "28" -> new SQLInvalidAuthorizationSpecException(message, state, code, cause);
        case "40" -> new SQLTransactionRollbackException(message, state, code, cause);
        case "42" -> new SQLSyntaxErrorException(message, state, code, cause);
        default ->
            cause.code() == ErrorCode.DEADLINE_EXCEEDED
                ? new SQLTimeoutException(message, state, code, cause)
                : new SQLException(message, state, code, cause);
      };
    }
  }
}
