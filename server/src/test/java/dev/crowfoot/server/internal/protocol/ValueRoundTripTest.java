package dev.crowfoot.server.internal.protocol;

import static org.assertj.core.api.Assertions.assertThat;

import dev.crowfoot.Column;
import dev.crowfoot.Interval;
import dev.crowfoot.Struct;
import dev.crowfoot.Type;
import dev.crowfoot.Value;
import dev.crowfoot.server.client.SocketClient.Typed;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.time.Instant;
import java.time.LocalDate;
import java.util.List;
import java.util.UUID;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.Combinators;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;

class ValueRoundTripTest {
  private static final int FIRST_DAY = -719_162;
  private static final int LAST_DAY = 2_932_896;

  /** From Spanner's encoding to the socket's as a result, and back as a parameter. */
  @Property(tries = 1000, seed = "5")
  void everyValueSurvives(@ForAll("values") Typed typed) {
    assertThat(VectorsTest.readValue(VectorsTest.writeAsResult(typed)))
        .isEqualTo(Value.of(typed.type(), typed.value()));
  }

  @Provide
  Arbitrary<Typed> values() {
    return types(3).flatMap(type -> cells(type).map(cell -> new Typed(type, cell)));
  }

  private static Arbitrary<Type> types(int depth) {
    Arbitrary<Type> scalars =
        Arbitraries.of(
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
            Type.proto("a.B"),
            Type.protoEnum("a.E"));
    if (depth == 0) {
      return scalars;
    }
    Arbitrary<Type> inner = types(depth - 1).withoutEdgeCases();
    Arbitrary<Column> field =
        Combinators.combine(Arbitraries.of("", "a", "é"), inner).as(Column::new);
    return Arbitraries.oneOf(
        scalars, scalars, inner.map(Type::array), field.list().ofMaxSize(3).map(Type::struct));
  }

  private static Arbitrary<Object> cells(Type type) {
    return bodies(type).asGeneric().injectNull(0.1);
  }

  private static Arbitrary<?> bodies(Type type) {
    return switch (type.code()) {
      case BOOL -> Arbitraries.of(true, false);
      case INT64, ENUM, PG_OID -> Arbitraries.longs();
      case FLOAT32 ->
          Arbitraries.oneOf(
              Arbitraries.of(Float.NaN, Float.POSITIVE_INFINITY, -0f, Float.MIN_VALUE),
              Arbitraries.integers().map(Float::intBitsToFloat));
      case FLOAT64 ->
          Arbitraries.oneOf(
              Arbitraries.of(Double.NaN, Double.NEGATIVE_INFINITY, -0d, Double.MAX_VALUE),
              Arbitraries.longs().map(Double::longBitsToDouble));
      case NUMERIC -> decimals(38, 9);
      case PG_NUMERIC -> Arbitraries.<Object>oneOf(Arbitraries.just(Double.NaN), decimals(80, 40));
      case STRING, JSON, PG_JSONB, UNKNOWN -> text();
      case BYTES, PROTO -> Arbitraries.bytes().array(byte[].class).ofMaxSize(40);
      case DATE -> Arbitraries.longs().between(FIRST_DAY, LAST_DAY).map(LocalDate::ofEpochDay);
      case TIMESTAMP ->
          Combinators.combine(
                  Arbitraries.longs().between(FIRST_DAY * 86_400L, LAST_DAY * 86_400L + 86_399),
                  Arbitraries.longs().between(0, 999_999_999))
              .as(Instant::ofEpochSecond);
      case UUID -> Combinators.combine(Arbitraries.longs(), Arbitraries.longs()).as(UUID::new);
      case INTERVAL ->
          Combinators.combine(
                  Arbitraries.integers().between(-120_000, 120_000),
                  Arbitraries.integers().between(-3_660_000, 3_660_000),
                  within(new BigInteger("316224000000000000000")))
              .as(Interval::of);
      case ARRAY -> cells(type.elementType()).withoutEdgeCases().list().ofMaxSize(4);
      case STRUCT -> structs(type.fields());
    };
  }

  private static Arbitrary<Struct> structs(List<Column> fields) {
    if (fields.isEmpty()) {
      return Arbitraries.just(Struct.of(fields, List.of()));
    }
    return Combinators.combine(
            fields.stream().map(f -> cells(f.type()).withoutEdgeCases()).toList())
        .as(values -> Struct.of(fields, values));
  }

  private static Arbitrary<String> text() {
    return Arbitraries.of("a", "\0", "é", "€", Character.toString(0xFFFD), "😀")
        .list()
        .ofMaxSize(20)
        .map(parts -> String.join("", parts));
  }

  private static Arbitrary<BigDecimal> decimals(int digits, int scale) {
    return within(BigInteger.TEN.pow(digits).subtract(BigInteger.ONE))
        .map(unscaled -> new BigDecimal(unscaled, scale));
  }

  private static Arbitrary<BigInteger> within(BigInteger limit) {
    return Arbitraries.bigIntegers().between(limit.negate(), limit);
  }
}
