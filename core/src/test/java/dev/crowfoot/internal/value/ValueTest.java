package dev.crowfoot.internal.value;

import static dev.crowfoot.ErrorCode.INVALID_ARGUMENT;
import static dev.crowfoot.ErrorCode.OUT_OF_RANGE;
import static dev.crowfoot.internal.value.Refusals.assertRefused;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.protobuf.ByteString;
import com.google.spanner.v1.Transaction;
import com.google.spanner.v1.TypeCode;
import dev.crowfoot.Interval;
import dev.crowfoot.Type;
import dev.crowfoot.Value;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.UUID;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

class ValueTest {
  private static final UUID ID = UUID.fromString("123e4567-e89b-12d3-a456-426614174000");

  static Stream<Arguments> inferred() {
    Instant noon = Instant.parse("2021-03-28T12:00:00Z");
    Transaction message = Transaction.newBuilder().setId(ByteString.copyFromUtf8("x")).build();
    Type messageType = Type.proto("google.spanner.v1.Transaction");
    return Stream.of(
        Arguments.of((byte) -1, Type.INT64, -1L),
        Arguments.of(7, Type.INT64, 7L),
        Arguments.of(BigInteger.valueOf(Long.MIN_VALUE), Type.INT64, Long.MIN_VALUE),
        Arguments.of(BigInteger.TWO.pow(63), Type.NUMERIC, new BigDecimal("9223372036854775808")),
        Arguments.of(0.1f, Type.FLOAT32, 0.1f),
        Arguments.of(new BigDecimal("1E+3"), Type.NUMERIC, new BigDecimal("1000")),
        Arguments.of(noon.atZone(ZoneId.of("Europe/Berlin")), Type.TIMESTAMP, noon),
        Arguments.of(noon.atOffset(ZoneOffset.ofHours(-9)), Type.TIMESTAMP, noon),
        Arguments.of(ID, Type.UUID, ID),
        Arguments.of(new int[] {1, 2}, Type.array(Type.INT64), List.of(1L, 2L)),
        Arguments.of(new String[0], Type.array(Type.STRING), List.of()),
        Arguments.of(new byte[][] {{1}}, Type.array(Type.BYTES), List.of(new byte[] {1})),
        Arguments.of(Set.of(true), Type.array(Type.BOOL), List.of(true)),
        Arguments.of(
            Arrays.asList(null, 1, 2L), Type.array(Type.INT64), Arrays.asList(null, 1L, 2L)),
        Arguments.of(
            List.of(1, new BigDecimal("0.5")),
            Type.array(Type.NUMERIC),
            List.of(BigDecimal.ONE, new BigDecimal("0.5"))),
        Arguments.of(List.of(0.5f, 0.1), Type.array(Type.FLOAT64), List.of(0.5, 0.1)),
        Arguments.of(List.of(Value.of(Type.JSON, "{}")), Type.array(Type.JSON), List.of("{}")),
        Arguments.of(List.of(Double.NaN), Type.array(Type.FLOAT64), List.of(Double.NaN)),
        Arguments.of(
            List.of(Double.NaN, BigDecimal.ONE),
            Type.array(Type.NUMERIC),
            List.of(Double.NaN, BigDecimal.ONE)),
        Arguments.of(List.of(), Type.array(Type.UNKNOWN), List.of()),
        Arguments.of(null, Type.UNKNOWN, null),
        Arguments.of(message, messageType, message.toByteArray()),
        Arguments.of(new Transaction[0], Type.array(messageType), List.of()),
        Arguments.of(TypeCode.DATE, Type.protoEnum("google.spanner.v1.TypeCode"), 5L));
  }

  @ParameterizedTest
  @MethodSource("inferred")
  void infersTheTypeFromTheClass(Object given, Type type, Object natural) {
    Encoded encoded = Internals.of(Value.of(given));
    assertThat(Samples.comparable(encoded.type(), encoded.decode()))
        .isEqualTo(Samples.comparable(type, natural));
  }

  @Test
  void takesTextForms() {
    assertThat(Value.of(Type.NUMERIC, "-1.50")).isEqualTo(Value.of(new BigDecimal("-1.50")));
    assertThat(Value.of(Type.DATE, "2024-02-29")).isEqualTo(Value.of(LocalDate.of(2024, 2, 29)));
    assertThat(Value.of(Type.TIMESTAMP, "1970-01-01T01:00:00+01:00"))
        .isEqualTo(Value.of(Instant.EPOCH));
    assertThat(Value.of(Type.UUID, ID.toString().toUpperCase(Locale.ROOT))).isEqualTo(Value.of(ID));
    assertThat(Value.of(Type.INTERVAL, "P13M"))
        .isEqualTo(Value.of(Interval.of(13, 0, BigInteger.ZERO)));
  }

  static Stream<Arguments> outOfRange() {
    return Stream.of(
        Arguments.of(Type.INT64, 1.5),
        Arguments.of(Type.INT64, Double.NaN),
        Arguments.of(Type.INT64, BigInteger.TWO.pow(63)),
        Arguments.of(Type.INT64, new BigDecimal("1e999999999")),
        Arguments.of(Type.FLOAT32, 0.1),
        Arguments.of(Type.FLOAT32, Double.MAX_VALUE),
        Arguments.of(Type.FLOAT64, (1L << 53) + 1),
        Arguments.of(Type.FLOAT64, new BigDecimal("1e-999999999")),
        Arguments.of(Type.PG_NUMERIC, Double.POSITIVE_INFINITY),
        Arguments.of(Type.PG_NUMERIC, new BigDecimal("1e131072")),
        Arguments.of(Type.PG_NUMERIC, new BigDecimal("11e-16384")),
        Arguments.of(Type.PG_NUMERIC, new BigDecimal("1e-999999999")),
        Arguments.of(Type.PG_NUMERIC, "1e131072"),
        Arguments.of(Type.DATE, LocalDate.of(0, 12, 31)),
        Arguments.of(Type.DATE, LocalDate.of(10_000, 1, 1)),
        Arguments.of(Type.TIMESTAMP, Samples.FIRST.minusNanos(1)),
        Arguments.of(Type.TIMESTAMP, Samples.LAST.plusNanos(1)),
        Arguments.of(Type.INTERVAL, "P3660001D"),
        Arguments.of(Type.INTERVAL, "PT-87840000H-0.000000001S"));
  }

  @ParameterizedTest
  @MethodSource("outOfRange")
  void aValueThatDoesNotFitIsNeverRounded(Type type, Object value) {
    assertRefused(OUT_OF_RANGE, () -> Value.of(type, value));
    assertRefused(OUT_OF_RANGE, () -> Value.of(Type.array(type), List.of(value)));
  }

  @Test
  void postgresNumericReachesBothEndsOfItsRange() {
    Map<String, String> plain =
        Map.of(
            "9e131071", "9" + "0".repeat(131_071),
            "1e-16383", "0." + "0".repeat(16_382) + "1",
            "10e-16384", "0." + "0".repeat(16_382) + "1",
            "0e-999999999", "0." + "0".repeat(16_383));
    plain.forEach(
        (given, sent) ->
            assertThat(Value.of(new BigDecimal(given))).isEqualTo(Value.of(Type.NUMERIC, sent)));
  }

  @Test
  void refusesWhatIsNotOfTheType() {
    for (Type type :
        List.of(
            Type.BOOL,
            Type.INT64,
            Type.FLOAT64,
            Type.NUMERIC,
            Type.BYTES,
            Type.DATE,
            Type.TIMESTAMP,
            Type.UUID,
            Type.INTERVAL,
            Type.proto("a.B"),
            Type.protoEnum("a.B"),
            Type.array(Type.STRING),
            Type.struct(List.of()))) {
      assertRefused(INVALID_ARGUMENT, () -> Value.of(type, "secret"));
    }
    assertRefused(INVALID_ARGUMENT, () -> Value.of(Type.STRING, 1));
    assertRefused(INVALID_ARGUMENT, () -> Value.of(Type.UUID, "1-1-1-1-1"));
    assertRefused(
        INVALID_ARGUMENT, () -> Value.of(Type.proto("a.B"), Transaction.getDefaultInstance()));
    assertRefused(INVALID_ARGUMENT, () -> Value.of(TypeCode.UNRECOGNIZED));
    assertRefused(
        INVALID_ARGUMENT,
        () -> Value.of(Type.struct(List.of()), Samples.comparable(Type.STRING, "secret")));
    assertRefused(INVALID_ARGUMENT, () -> Value.of("secret\uD83D"))
        .hasMessageContaining("surrogate");
    assertRefused(INVALID_ARGUMENT, () -> Value.of(List.of(1, "secret")))
        .hasMessageContaining("both INT64 and STRING");
    assertRefused(INVALID_ARGUMENT, () -> Value.of(new long[][] {{1}}))
        .hasMessageContaining("arrays of arrays");
    assertRefused(INVALID_ARGUMENT, () -> Value.of(List.of(Value.COMMIT_TIMESTAMP)));
    assertRefused(INVALID_ARGUMENT, () -> Value.of(LocalDateTime.MIN))
        .hasMessageContaining("Instant");
  }

  @Test
  void isEncodedAtOnceAndNeverShown() {
    byte[] bytes = {1};
    Value value = Value.of(bytes);
    bytes[0] = 2;
    assertThat(value)
        .isEqualTo(Value.of(new byte[] {1}))
        .isNotEqualTo(Value.of(bytes))
        .hasToString("Value(BYTES)");
  }

  @ParameterizedTest
  @CsvSource({
    "P0Y,P0Y",
    "PT0S,P0Y",
    "P1Y2M3DT4H5M6.5S,P1Y2M3DT4H5M6.5S",
    "P1Y-13M2W,P-1M14D",
    "PT-0.000000001S,PT-0.000000001S",
    "PT1H-1S,PT59M59S",
    "'pt,5s',PT0.5S"
  })
  void intervalsKeepTheSignOfEachPart(String given, String normal) {
    assertThat(Interval.parse(given)).hasToString(normal);
  }
}
