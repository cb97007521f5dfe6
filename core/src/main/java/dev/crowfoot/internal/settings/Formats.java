package dev.crowfoot.internal.settings;

import dev.crowfoot.Dialect;
import dev.crowfoot.Staleness;
import dev.crowfoot.Type;
import java.time.Duration;
import java.time.OffsetDateTime;
import java.time.format.DateTimeParseException;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The types that settings have. */
public final class Formats {
  public static final Format<Boolean> BOOLEAN = new Flag();
  public static final Format<String> TEXT = new Text(Content.ANY);
  public static final Format<String> FILE = new Text(Content.FILE);
  public static final Format<String> BASE64 = new Text(Content.BASE64);
  public static final Format<String> VERSION = new Text(Content.VERSION);
  public static final Format<String> REPLICAS = new Text(Content.REPLICAS);
  public static final Format<Duration> DURATION = new Span(false);

  /** A duration that PostgreSQL has too, and shows as 0 when it is not set. */
  public static final Format<Duration> STATEMENT_DURATION = new Span(true);

  /** A duration for which zero differs from none. */
  public static final Format<Optional<Duration>> OPTIONAL_DURATION = new OptionalSpan();

  public static final Format<Staleness> STALENESS = new Snapshot();

  private static final String DURATIONS = "a duration such as 10s, 250ms or 1h30m, or NULL";

  private Formats() {}

  public static Format<Integer> integer(int min) {
    return integer(min, Integer.MAX_VALUE);
  }

  public static Format<Integer> integer(int min, int max) {
    return new Whole<>(Integer.class, min, max);
  }

  public static Format<Long> int64(long min) {
    return new Whole<>(Long.class, min, Long.MAX_VALUE);
  }

  public static <E extends Enum<E>> Format<E> choice(Class<E> type) {
    return choice(type, "", "");
  }

  /**
   * An enum with further spellings.
   *
   * @param prefix what Spanner's protocol puts before its constants
   * @param synonyms pairs such as {@code OTHER=CONSTANT}, separated by spaces
   */
  public static <E extends Enum<E>> Format<E> choice(
      Class<E> type, String prefix, String synonyms) {
    return new Choice<>(type, prefix, synonyms);
  }

  private static boolean isNull(String text) {
    return text.isEmpty() || text.equalsIgnoreCase("null");
  }

  private static final class Flag extends Format<Boolean> {
    @Override
    @Nullable Boolean parse(String text) {
      return switch (bare(text).toLowerCase(Locale.ROOT)) {
        case "true", "tru", "tr", "t", "yes", "ye", "y", "on", "1" -> Boolean.TRUE;
        case "false", "fals", "fal", "fa", "f", "no", "n", "off", "of", "0" -> Boolean.FALSE;
        default -> null;
      };
    }

    @Override
    String allowed() {
      return "true or false";
    }

    @Override
    List<String> choices() {
      return List.of("true", "false");
    }

    @Override
    Type showType() {
      return Type.BOOL;
    }

    @Override
    Object show(Boolean value, Dialect dialect) {
      return value;
    }
  }

  private static final class Whole<N extends Number> extends Format<N> {
    private final Class<N> type;
    private final long min;
    private final long max;

    Whole(Class<N> type, long min, long max) {
      this.type = type;
      this.min = min;
      this.max = max;
    }

    @Override
    @Nullable N parse(String text) {
      long value;
      try {
        value = Long.parseLong(bare(text));
      } catch (NumberFormatException e) {
        return null;
      }
      if (value < min || value > max) {
        return null;
      }
      return type == Long.class ? type.cast(value) : type.cast((int) value);
    }

    @Override
    boolean accepts(N value) {
      return value.longValue() >= min && value.longValue() <= max;
    }

    @Override
    String allowed() {
      return "a whole number from " + min + (max < Integer.MAX_VALUE ? " to " + max : " up");
    }

    @Override
    Type showType() {
      return Type.INT64;
    }

    @Override
    Object show(N value, Dialect dialect) {
      return value.longValue();
    }
  }

  private enum Content {
    ANY,
    FILE,
    BASE64,
    VERSION,
    REPLICAS
  }

  private static final class Text extends Format<String> {
    private final Content content;

    Text(Content content) {
      this.content = content;
    }

    @Override
    String parse(String text) {
      return content == Content.ANY || content == Content.FILE ? text : bare(text);
    }

    @Override
    boolean accepts(String value) {
      if (value.isEmpty() || content == Content.ANY) {
        return true;
      }
      return switch (content) {
        // A key pasted in place of its file's name would be shown wherever the name is.
        case FILE -> !value.strip().startsWith("{") && !value.contains("-----BEGIN");
        case BASE64 -> decode(value) != null;
        case VERSION -> isDigits(value, 0) || value.equalsIgnoreCase("latest");
        case REPLICAS -> {
          DirectedReads.encode(value);
          yield true;
        }
        case ANY -> true;
      };
    }

    @Override
    String allowed() {
      return switch (content) {
        case ANY -> "text";
        case FILE -> "the path of a file";
        case BASE64 -> "Base64";
        case VERSION -> "a number or LATEST";
        case REPLICAS -> "DirectedReadOptions as JSON";
      };
    }

    @Override
    Type showType() {
      return content == Content.BASE64 ? Type.BYTES : Type.STRING;
    }

    @Override
    @Nullable Object show(String value, Dialect dialect) {
      return content == Content.BASE64 ? decode(value) : value;
    }

    private static byte @Nullable [] decode(String value) {
      try {
        return Base64.getDecoder().decode(value);
      } catch (IllegalArgumentException e) {
        return null;
      }
    }
  }

  private static final class Span extends Format<Duration> {
    private final boolean postgresqlShowsZero;

    Span(boolean postgresqlShowsZero) {
      this.postgresqlShowsZero = postgresqlShowsZero;
    }

    @Override
    @Nullable Duration parse(String text) {
      return isNull(bare(text)) ? Duration.ZERO : Durations.parse(bare(text));
    }

    @Override
    boolean accepts(Duration value) {
      return Durations.inRange(value);
    }

    @Override
    String allowed() {
      return DURATIONS;
    }

    @Override
    String format(Duration value) {
      return Durations.format(value);
    }

    @Override
    @Nullable Object show(Duration value, Dialect dialect) {
      if (value.isZero()) {
        return postgresqlShowsZero && dialect == Dialect.POSTGRESQL ? "0" : null;
      }
      return format(value);
    }
  }

  private static final class OptionalSpan extends Format<Optional<Duration>> {
    // Null means "not a duration", and empty means that none is set.
    @SuppressWarnings("NullableOptional")
    @Override
    @Nullable Optional<Duration> parse(String text) {
      if (isNull(bare(text))) {
        return Optional.empty();
      }
      Duration value = Durations.parse(bare(text));
      return value == null ? null : Optional.of(value);
    }

    @Override
    boolean accepts(Optional<Duration> value) {
      return value.isEmpty() || Durations.inRange(value.get());
    }

    @Override
    String allowed() {
      return DURATIONS;
    }

    @Override
    String format(Optional<Duration> value) {
      if (value.isEmpty()) {
        return "NULL";
      }
      Duration delay = value.get();
      return delay.toNanos() % 1_000_000 == 0 ? delay.toMillis() + "ms" : Durations.format(delay);
    }

    @Override
    @Nullable Object show(Optional<Duration> value, Dialect dialect) {
      return value.isEmpty() ? null : format(value);
    }
  }

  private static final class Snapshot extends Format<Staleness> {
    @Override
    @Nullable Staleness parse(String text) {
      String bare = bare(text);
      int end = 0;
      while (end < bare.length() && !Character.isWhitespace(bare.charAt(end))) {
        end++;
      }
      String mode = SettingNames.key(bare.substring(0, end));
      String argument = bare.substring(end).strip();
      Duration age = Durations.parse(argument);
      try {
        return switch (mode) {
          case "strong" -> argument.isEmpty() ? Staleness.STRONG : null;
          case "exactstaleness" -> age == null ? null : Staleness.exact(age);
          case "maxstaleness" -> age == null ? null : Staleness.max(age);
          case "readtimestamp" -> Staleness.at(OffsetDateTime.parse(argument).toInstant());
          case "minreadtimestamp" -> Staleness.atLeast(OffsetDateTime.parse(argument).toInstant());
          default -> null;
        };
      } catch (DateTimeParseException e) {
        return null;
      }
    }

    @Override
    String allowed() {
      return "STRONG; EXACT_STALENESS or MAX_STALENESS and a duration such as 10s; or"
          + " READ_TIMESTAMP or MIN_READ_TIMESTAMP and a time such as 2025-01-31T12:00:00Z";
    }
  }

  private static final class Choice<E extends Enum<E>> extends Format<E> {
    private static final String UNSPECIFIED = "UNSPECIFIED";

    private final Class<E> type;
    private final String prefix;
    private final String synonyms;

    Choice(Class<E> type, String prefix, String synonyms) {
      this.type = type;
      this.prefix = prefix;
      this.synonyms = synonyms;
    }

    @Override
    @Nullable E parse(String text) {
      String key = SettingNames.key(bare(text).replace(' ', '_'));
      String prefixKey = SettingNames.key(prefix);
      if (isNull(key) || key.equals("default")) {
        key = SettingNames.key(UNSPECIFIED);
      } else if (key.startsWith(prefixKey)) {
        key = key.substring(prefixKey.length());
      }
      for (String pair : synonyms.split(" ", -1)) {
        int equals = pair.indexOf('=');
        if (equals > 0 && pair.substring(0, equals).equalsIgnoreCase(key)) {
          return Enum.valueOf(type, pair.substring(equals + 1));
        }
      }
      for (E constant : type.getEnumConstants()) {
        if (SettingNames.key(constant.name()).equals(key)) {
          return constant;
        }
      }
      return null;
    }

    @Override
    String allowed() {
      return "one of " + String.join(", ", choices());
    }

    @Override
    String format(E value) {
      return value.name().equals(UNSPECIFIED) ? prefix.concat(UNSPECIFIED) : value.name();
    }

    @Override
    List<String> choices() {
      List<String> names = new ArrayList<>();
      for (E constant : type.getEnumConstants()) {
        names.add(format(constant));
      }
      return List.copyOf(names);
    }
  }
}
