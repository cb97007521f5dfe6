package dev.crowfoot.internal.value;

import dev.crowfoot.SpannerException;
import dev.crowfoot.internal.error.Errors;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** The values of a statement, by position or by name but never both. Immutable. */
public final class Parameters {
  public static final Parameters NONE = new Parameters(new Encoded[0], Map.of());

  private final Encoded[] positional;
  private final Map<String, Encoded> named;

  private Parameters(Encoded[] positional, Map<String, Encoded> named) {
    this.positional = positional;
    this.named = named;
  }

  public static Parameters positional(List<?> values) {
    if (values.isEmpty()) {
      return NONE;
    }
    Encoded[] encoded = new Encoded[values.size()];
    int count = 0;
    for (Object value : values) {
      try {
        encoded[count++] = encode(value);
      } catch (SpannerException e) {
        throw Encoded.at("Parameter " + count, e);
      }
    }
    return new Parameters(encoded, NONE.named);
  }

  public static Parameters named(Map<String, ?> values) {
    Map<String, Encoded> encoded = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
    for (Map.Entry<String, ?> entry : values.entrySet()) {
      if (encoded.put(entry.getKey(), encode(entry.getKey(), entry.getValue())) != null) {
        throw Errors.invalid("Parameter " + entry.getKey() + " is given twice: names ignore case");
      }
    }
    return new Parameters(NONE.positional, encoded);
  }

  /** Adds a value by name, in place of any that the name had. */
  public Parameters with(String name, @Nullable Object value) {
    if (positional.length > 0) {
      throw Errors.invalid("A statement takes its values by position or by name, not both");
    }
    Map<String, Encoded> more = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
    more.putAll(named);
    more.put(name, encode(name, value));
    return new Parameters(positional, more);
  }

  /** Returns the positional values in a range, as far as there are any, or all the named ones. */
  Parameters slice(int from, int to) {
    int end = Math.min(to, positional.length);
    return new Parameters(Arrays.copyOfRange(positional, Math.min(from, end), end), named);
  }

  int count() {
    return positional.length + named.size();
  }

  boolean isPositional() {
    return positional.length > 0;
  }

  /** Returns the value for the parameter that has this place and name in the SQL. */
  @Nullable Encoded get(int index, String name) {
    return index < positional.length ? positional[index] : named.get(name);
  }

  /** Returns the value if there is exactly one. */
  @Nullable Encoded only() {
    if (count() != 1) {
      return null;
    }
    return isPositional() ? positional[0] : named.values().iterator().next();
  }

  private static Encoded encode(String name, @Nullable Object value) {
    try {
      return encode(value);
    } catch (SpannerException e) {
      throw Encoded.at("Parameter " + name, e);
    }
  }

  private static Encoded encode(@Nullable Object value) {
    Encoded encoded = Encoded.of(value);
    encoded.refuseCommitTimestamp();
    return encoded;
  }
}
