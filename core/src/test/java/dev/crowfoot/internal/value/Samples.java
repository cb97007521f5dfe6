package dev.crowfoot.internal.value;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.protobuf.ListValue;
import com.google.protobuf.NullValue;
import com.google.spanner.v1.StructType;
import com.google.spanner.v1.TypeAnnotationCode;
import com.google.spanner.v1.TypeCode;
import dev.crowfoot.Column;
import dev.crowfoot.Interval;
import dev.crowfoot.Struct;
import dev.crowfoot.Type;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.Base64;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.UUID;
import java.util.stream.Stream;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;

/** Values of every type over its whole range, and their encoding by the JDK and protobuf alone. */
public final class Samples {
  public static final Instant FIRST = Instant.parse("0001-01-01T00:00:00Z");
  public static final Instant LAST = Instant.parse("9999-12-31T23:59:59.999999999Z");
  public static final BigInteger MAX_NANOS = new BigInteger("316224000000000000000");

  private static final List<Type> SCALARS =
      List.of(
          Type.BOOL,
          Type.INT64,
          Type.FLOAT32,
          Type.FLOAT64,
          Type.NUMERIC,
          Type.STRING,
          Type.BYTES,
          Type.DATE,
          Type.TIMESTAMP,
          Type.JSON,
          Type.UUID,
          Type.INTERVAL,
          Type.PG_NUMERIC,
          Type.PG_JSONB,
          Type.PG_OID,
          Type.proto("a.Message"),
          Type.protoEnum("a.Enum"));

  /** A type with one of its values, or null. */
  public record Sample(Type type, Object value) {}

  /** Columns and some rows of them. */
  public record Table(List<Column> columns, List<List<Object>> rows) {}

  private Samples() {}

  public static Arbitrary<Sample> samples() {
    return Arbitraries.randomValue(
        random -> {
          Type type = type(random, 3);
          return new Sample(type, value(random, type));
        });
  }

  public static Arbitrary<Table> tables() {
    return Arbitraries.randomValue(
        random -> {
          List<Column> columns = columns(random, 1 + random.nextInt(5), 3);
          return new Table(
              columns,
              Stream.generate(() -> row(random, columns)).limit(random.nextInt(25)).toList());
        });
  }

  public static com.google.protobuf.Value encode(Type type, Object value) {
    com.google.protobuf.Value.Builder out = com.google.protobuf.Value.newBuilder();
    if (value == null) {
      out.setNullValue(NullValue.NULL_VALUE);
    } else if (value instanceof Boolean flag) {
      out.setBoolValue(flag);
    } else if ((value instanceof Double || value instanceof Float)
        && Double.isFinite(((Number) value).doubleValue())) {
      out.setNumberValue(((Number) value).doubleValue());
    } else if (value instanceof byte[] bytes) {
      out.setStringValue(Base64.getEncoder().encodeToString(bytes));
    } else if (value instanceof BigDecimal number) {
      out.setStringValue(number.toPlainString());
    } else if (value instanceof Struct struct) {
      out.setListValue(encode(struct.fields(), struct.values()));
    } else if (value instanceof List<?> list) {
      ListValue.Builder elements = out.getListValueBuilder();
      list.forEach(element -> elements.addValues(encode(type.elementType(), element)));
    } else {
      out.setStringValue(value.toString());
    }
    return out.build();
  }

  public static ListValue encode(List<Column> columns, List<?> row) {
    ListValue.Builder out = ListValue.newBuilder();
    for (int i = 0; i < columns.size(); i++) {
      out.addValues(encode(columns.get(i).type(), row.get(i)));
    }
    return out.build();
  }

  public static com.google.spanner.v1.Type encode(Type type) {
    com.google.spanner.v1.Type.Builder out = com.google.spanner.v1.Type.newBuilder();
    switch (type.code()) {
      case PG_NUMERIC ->
          out.setCode(TypeCode.NUMERIC).setTypeAnnotation(TypeAnnotationCode.PG_NUMERIC);
      case PG_JSONB -> out.setCode(TypeCode.JSON).setTypeAnnotation(TypeAnnotationCode.PG_JSONB);
      case PG_OID -> out.setCode(TypeCode.INT64).setTypeAnnotation(TypeAnnotationCode.PG_OID);
      case ARRAY -> out.setCode(TypeCode.ARRAY).setArrayElementType(encode(type.elementType()));
      case STRUCT -> out.setCode(TypeCode.STRUCT).setStructType(encode(type.fields()));
      case UNKNOWN -> out.setCodeValue(999);
      default ->
          out.setCode(TypeCode.valueOf(type.code().name())).setProtoTypeFqn(type.protoName());
    }
    return out.build();
  }

  public static StructType encode(List<Column> columns) {
    StructType.Builder out = StructType.newBuilder();
    columns.forEach(
        column -> out.addFieldsBuilder().setName(column.name()).setType(encode(column.type())));
    return out.build();
  }

  /** Wraps a value so that {@code equals} looks into byte arrays. */
  public static Struct comparable(Type type, Object value) {
    return Struct.of(List.of(new Column("", type)), Collections.singletonList(value));
  }

  private static Type type(Random random, int depth) {
    return switch (depth == 0 ? 2 : random.nextInt(6)) {
      case 0 -> Type.array(type(random, depth - 1));
      case 1 -> Type.struct(columns(random, random.nextInt(4), depth - 1));
      default -> SCALARS.get(random.nextInt(SCALARS.size()));
    };
  }

  private static List<Column> columns(Random random, int count, int depth) {
    return Stream.generate(() -> new Column(text(random, 3), type(random, depth)))
        .limit(count)
        .toList();
  }

  private static List<Object> row(Random random, List<Column> columns) {
    return columns.stream().map(column -> value(random, column.type())).toList();
  }

  private static Object value(Random random, Type type) {
    if (random.nextInt(8) == 0) {
      return null;
    }
    return switch (type.code()) {
      case BOOL -> random.nextBoolean();
      case INT64, PG_OID, ENUM ->
          pick(random, random.nextLong() >> random.nextInt(64), Long.MIN_VALUE, Long.MAX_VALUE, 0L);
      case FLOAT32 ->
          pick(
              random,
              Float.intBitsToFloat(random.nextInt()),
              Float.NaN,
              Float.NEGATIVE_INFINITY,
              -0f,
              Float.MIN_VALUE,
              Float.MAX_VALUE);
      case FLOAT64 ->
          pick(
              random,
              Double.longBitsToDouble(random.nextLong()),
              Double.NaN,
              Double.POSITIVE_INFINITY,
              -0d,
              Double.MIN_VALUE,
              Double.MAX_VALUE);
      case NUMERIC ->
          pick(random, decimal(random, 96, 9), new BigDecimal("-" + "9".repeat(29) + ".999999999"));
      case PG_NUMERIC -> pick(random, decimal(random, 300, 100), Double.NaN);
      case STRING, JSON, PG_JSONB -> text(random, pick(random, 8, 150));
      case BYTES, PROTO -> text(random, pick(random, 8, 150)).getBytes(UTF_8);
      case DATE -> LocalDate.ofInstant(instant(random), ZoneOffset.UTC);
      case TIMESTAMP -> instant(random);
      case UUID -> new UUID(random.nextLong(), random.nextLong());
      case INTERVAL ->
          Interval.of(
              random.nextInt(-120_000, 120_001),
              random.nextInt(-3_660_000, 3_660_001),
              pick(random, signed(random, 68), MAX_NANOS, MAX_NANOS.negate()));
      case ARRAY ->
          Stream.generate(() -> value(random, type.elementType()))
              .limit(random.nextInt(5))
              .toList();
      case STRUCT -> Struct.of(type.fields(), row(random, type.fields()));
      case UNKNOWN -> throw new AssertionError(type);
    };
  }

  private static Instant instant(Random random) {
    long second = random.nextLong(FIRST.getEpochSecond(), LAST.getEpochSecond() + 1);
    int unit = (int) Math.pow(10, random.nextInt(10));
    return pick(
        random,
        Instant.ofEpochSecond(second, random.nextInt(1_000_000_000) / unit * unit),
        FIRST,
        LAST);
  }

  private static BigDecimal decimal(Random random, int bits, int scale) {
    return new BigDecimal(signed(random, bits), random.nextInt(scale + 1));
  }

  private static BigInteger signed(Random random, int bits) {
    BigInteger magnitude = new BigInteger(random.nextInt(bits + 1), random);
    return random.nextBoolean() ? magnitude : magnitude.negate();
  }

  private static String text(Random random, int maxLength) {
    StringBuilder text = new StringBuilder();
    for (int i = random.nextInt(maxLength + 1); i > 0; i--) {
      text.appendCodePoint(pick(random, random.nextInt(128), 0xE9, 0x20AC, 0xFFFD, 0x1F600));
    }
    return text.toString();
  }

  /** Returns {@code usual} three times in four. */
  @SafeVarargs
  private static <T> T pick(Random random, T usual, T... edges) {
    return random.nextInt(4) > 0 ? usual : edges[random.nextInt(edges.length)];
  }
}
