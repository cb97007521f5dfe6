package dev.crowfoot.jdbc.internal.connection;

import dev.crowfoot.SpannerException;
import dev.crowfoot.internal.error.Errors;
import dev.crowfoot.jdbc.internal.metadata.FixedResults;
import java.sql.ClientInfoStatus;
import java.sql.SQLClientInfoException;
import java.util.Locale;
import java.util.Map;
import java.util.Properties;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/** A connection's client info. It stays in the driver, as Spanner has no place for it. */
final class ClientInfo {
  private final Map<String, String> values = new ConcurrentHashMap<>();

  /** Stores a value, or clears it if it is null. Returns false for a name that is not known. */
  boolean set(@Nullable String name, @Nullable String value) throws SQLClientInfoException {
    if (name == null) {
      throw refusal(Errors.invalid("A client info name cannot be null"), Map.of());
    }
    String key = name.toUpperCase(Locale.ROOT);
    if (!FixedResults.CLIENT_INFO_NAMES.contains(key)) {
      return false;
    }
    if (value == null) {
      values.remove(key);
    } else if (value.length() <= FixedResults.CLIENT_INFO_LENGTH) {
      values.put(key, value);
    } else {
      throw refusal(
          Errors.invalid(name + " can have " + FixedResults.CLIENT_INFO_LENGTH + " characters"),
          Map.of(name, ClientInfoStatus.REASON_VALUE_INVALID));
    }
    return true;
  }

  @Nullable String get(String name) {
    return values.get(name.toUpperCase(Locale.ROOT));
  }

  Properties toProperties() {
    Properties copy = new Properties();
    copy.putAll(values);
    return copy;
  }

  void clear() {
    values.clear();
  }

  static SQLClientInfoException refusal(
      SpannerException cause, Map<String, ClientInfoStatus> failed) {
    return new SQLClientInfoException(
        cause.getMessage(), cause.sqlState(), cause.code().number(), failed, cause);
  }
}
