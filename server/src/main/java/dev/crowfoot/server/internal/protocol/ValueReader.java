package dev.crowfoot.server.internal.protocol;

import dev.crowfoot.Column;
import dev.crowfoot.Interval;
import dev.crowfoot.SpannerException;
import dev.crowfoot.Struct;
import dev.crowfoot.Type;
import dev.crowfoot.Value;
import dev.crowfoot.internal.error.Errors;
import java.math.BigInteger;
import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.UUID;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Reads types, cells and values. What is well formed but unacceptable is noted and skipped, so that
 * the rest of the frame is still checked and only its request fails.
 */
public final class ValueReader {
  static final BigInteger NANOS_PER_SECOND = BigInteger.valueOf(1_000_000_000);

  private final PayloadReader in;
  private @Nullable SpannerException refusal;

  public ValueReader(PayloadReader in) {
    this.in = in;
  }

  /** Returns why the first unacceptable thing was so. */
  public @Nullable SpannerException refusal() {
    return refusal;
  }

  /** Builds something from parts that have been read. Gives null once anything is unacceptable. */
  <T> @Nullable T attempt(Supplier<T> builder) {
    if (refusal == null) {
      try {
        return builder.get();
      } catch (SpannerException e) {
        refusal = e;
      }
    }
    return null;
  }

  public @Nullable Value value() {
    int tag = in.u8();
    if (tag == Tags.UNTYPED) {
      return Value.untyped(in.bool() ? in.string() : null);
    }
    if (tag == Tags.COMMIT_TIMESTAMP) {
      if (!in.bool()) {
        throw ProtocolException.malformed("COMMIT_TIMESTAMP cannot be NULL");
      }
      return Value.COMMIT_TIMESTAMP;
    }
    Type type = type(tag, 0);
    Object cell = cell(type);
    // As a plain Java string, to which the setting send_typed_strings applies.
    boolean plain = cell != null && type.equals(Type.STRING);
    return attempt(() -> plain ? Value.of(cell) : Value.of(type, cell));
  }

  public List<Column> columns() {
    return fields(0);
  }

  private List<Column> fields(int depth) {
    return in.list(() -> new Column(in.string(), type(in.u8(), depth)));
  }

  private Type type(int tag, int depth) {
    if (depth == Type.MAX_DEPTH && (tag == Tags.ARRAY || tag == Tags.STRUCT)) {
      throw ProtocolException.limit(
          "A type cannot be nested more than " + Type.MAX_DEPTH + " levels deep");
    }
    return switch (tag) {
      case Tags.ARRAY -> Type.array(type(in.u8(), depth + 1));
      case Tags.STRUCT -> Type.struct(fields(depth + 1));
      case Tags.PROTO -> Type.proto(in.string());
      case Tags.ENUM -> Type.protoEnum(in.string());
      default -> scalar(tag);
    };
  }

  private static Type scalar(int tag) {
    Type type = Tags.scalar(tag);
    if (type == null) {
      throw ProtocolException.malformed("the type tag " + tag + " is not allowed here");
    }
    return type;
  }

  /** Returns a cell in the Java class that its type names, except that a decimal stays text. */
  public @Nullable Object cell(Type type) {
    if (!in.bool()) {
      return null;
    }
    return switch (type.code()) {
      case BOOL -> in.bool();
      case INT64, ENUM, PG_OID -> in.i64();
      case FLOAT32 -> Float.intBitsToFloat(in.i32());
      case FLOAT64 -> Double.longBitsToDouble(in.i64());
      case STRING, JSON, PG_JSONB, NUMERIC, PG_NUMERIC, UNKNOWN -> in.string();
      case BYTES, PROTO -> in.bytes();
      case DATE -> LocalDate.ofEpochDay(in.i32());
      case TIMESTAMP -> timestamp(in.i64(), nanos());
      case UUID -> new UUID(Long.reverseBytes(in.i64()), Long.reverseBytes(in.i64()));
      case INTERVAL -> interval(in.i32(), in.i32(), in.i64(), nanos());
      case ARRAY -> in.<@Nullable Object>list(() -> cell(type.elementType()));
      case STRUCT -> struct(type.fields());
    };
  }

  private int nanos() {
    long nanos = in.u32();
    if (nanos >= 1_000_000_000) {
      throw ProtocolException.malformed("nanoseconds must be less than a second");
    }
    return (int) nanos;
  }

  private @Nullable Instant timestamp(long seconds, int nanos) {
    return attempt(
        () -> {
          try {
            return Instant.ofEpochSecond(seconds, nanos);
          } catch (DateTimeException e) {
            throw Errors.outOfRange("A TIMESTAMP must be in the years 1 to 9999");
          }
        });
  }

  private @Nullable Interval interval(int months, int days, long seconds, int nanos) {
    BigInteger time =
        BigInteger.valueOf(seconds).multiply(NANOS_PER_SECOND).add(BigInteger.valueOf(nanos));
    return attempt(() -> Interval.of(months, days, time));
  }

  private Struct struct(List<Column> fields) {
    List<@Nullable Object> values = new ArrayList<>(in.items(fields.size()));
    for (Column field : fields) {
      values.add(cell(field.type()));
    }
    return Struct.of(fields, values);
  }
}
