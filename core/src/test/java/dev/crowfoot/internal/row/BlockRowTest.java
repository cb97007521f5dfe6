package dev.crowfoot.internal.row;

import static dev.crowfoot.ErrorCode.FAILED_PRECONDITION;
import static dev.crowfoot.ErrorCode.INTERNAL;
import static dev.crowfoot.ErrorCode.INVALID_ARGUMENT;
import static dev.crowfoot.ErrorCode.OUT_OF_RANGE;
import static dev.crowfoot.internal.row.Results.row;
import static dev.crowfoot.internal.row.Results.rowOf;
import static dev.crowfoot.internal.row.Results.text;
import static dev.crowfoot.internal.value.Refusals.assertRefused;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import com.google.protobuf.ByteString;
import com.google.spanner.v1.ResultSet;
import com.google.spanner.v1.Transaction;
import com.google.spanner.v1.TypeCode;
import dev.crowfoot.Column;
import dev.crowfoot.Row;
import dev.crowfoot.Struct;
import dev.crowfoot.Type;
import dev.crowfoot.internal.value.Samples;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.time.Instant;
import java.time.LocalDate;
import java.time.OffsetDateTime;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class BlockRowTest {
  @Test
  void numbersConvertWhenTheyFitExactly() {
    assertThat(row(Type.NUMERIC, text("250.000")).getLong(0)).isEqualTo(250);
    assertThat(row(Type.NUMERIC, text("0.5")).getFloat(0)).isEqualTo(0.5f);
    assertThat(rowOf(Type.FLOAT64, -0x1p63).getLong(0)).isEqualTo(Long.MIN_VALUE);
    assertThat(rowOf(Type.FLOAT64, 0.25).getBigDecimal(0)).isEqualTo("0.25");
    assertThat(rowOf(Type.FLOAT32, 0.1f).getDouble(0)).isEqualTo((double) 0.1f);
    assertThat(rowOf(Type.FLOAT64, Double.NEGATIVE_INFINITY).getFloat(0))
        .isEqualTo(Float.NEGATIVE_INFINITY);
    assertThat(rowOf(Type.INT64, 1L << 53).getDouble(0)).isEqualTo(0x1p53);
    assertThat(rowOf(Type.INT64, -128L).get(0, byte.class)).isEqualTo((byte) -128);
    assertThat(rowOf(Type.INT64, 7L).getBigDecimal(0)).isEqualTo("7");
    assertThat(row(Type.NUMERIC, text("1e25")).get(0, BigInteger.class))
        .isEqualTo(BigInteger.TEN.pow(25));
    assertThat(row(Type.PG_NUMERIC, text("NaN")).getDouble(0)).isNaN();
  }

  @Test
  void numbersAreNeverRounded() {
    assertRefused(OUT_OF_RANGE, () -> row(Type.NUMERIC, text("1e25")).getLong(0));
    assertRefused(OUT_OF_RANGE, () -> row(Type.NUMERIC, text("1.5")).getLong(0));
    assertRefused(OUT_OF_RANGE, () -> row(Type.NUMERIC, text("1.5")).get(0, BigInteger.class));
    assertRefused(OUT_OF_RANGE, () -> row(Type.NUMERIC, text("0.1")).getDouble(0));
    assertRefused(OUT_OF_RANGE, () -> row(Type.PG_NUMERIC, text("1e400")).getDouble(0));
    assertRefused(OUT_OF_RANGE, () -> row(Type.PG_NUMERIC, text("NaN")).getBigDecimal(0));
    assertRefused(OUT_OF_RANGE, () -> rowOf(Type.FLOAT64, 0x1p63).getLong(0));
    assertRefused(OUT_OF_RANGE, () -> rowOf(Type.FLOAT64, 0.1).getFloat(0));
    assertRefused(OUT_OF_RANGE, () -> rowOf(Type.INT64, Long.MAX_VALUE).getDouble(0));
    assertRefused(OUT_OF_RANGE, () -> rowOf(Type.INT64, 1L << 31).get(0, Integer.class));
    assertRefused(OUT_OF_RANGE, () -> rowOf(Type.INT64, -32_769L).get(0, Short.class));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "0",
        "-0.10",
        "5.",
        ".5",
        "+1.5",
        "1E-9",
        "999999999999999999",
        "9999999999999999999",
        "99999999999999999.9",
        "999999999999999999.9"
      })
  void readsEveryNotationOfNumeric(String notation) {
    assertThat(row(Type.NUMERIC, text(notation)).getBigDecimal(0))
        .isEqualTo(new BigDecimal(notation));
  }

  @Test
  void readsEveryDayOfFourCenturiesAndBothEnds() {
    List<List<LocalDate>> days =
        Stream.of(
                LocalDate.of(1, 1, 1).datesUntil(LocalDate.of(5, 1, 1)),
                LocalDate.of(1580, 1, 1).datesUntil(LocalDate.of(2001, 1, 1)),
                Stream.of(LocalDate.of(9999, 12, 31)))
            .flatMap(dates -> dates)
            .map(List::of)
            .toList();
    RowBlock block = RowBlock.of(RowType.of(List.of(new Column("", Type.DATE))), days);
    List<LocalDate> wrong = new ArrayList<>();
    for (int i = 0; i < days.size(); i++) {
      BlockRow row = (BlockRow) block.row(i);
      LocalDate day = days.get(i).get(0);
      if (!day.equals(row.getDate(0)) || day.toEpochDay() != row.epochDay(0)) {
        wrong.add(day);
      }
    }
    assertThat(wrong).isEmpty();
  }

  @Test
  void givesThePartsOfATimestampAndTheBytesOfText() {
    BlockRow time = row(Type.TIMESTAMP, text("1969-12-31T23:59:59.25Z"));
    assertThat(time.epochSecond(0)).isEqualTo(-1);
    assertThat(time.nano(0)).isEqualTo(250_000_000);
    assertThat(time.getInstant(0)).isEqualTo(Instant.ofEpochMilli(-750));
    assertThat(time.get(0, OffsetDateTime.class)).hasToString("1969-12-31T23:59:59.250Z");

    BlockRow row = rowOf(Type.STRING, "é".repeat(100));
    assertThat(row.isText(0)).isTrue();
    assertThat(Arrays.copyOfRange(row.textArray(), row.textStart(0), row.textEnd(0)))
        .asString(UTF_8)
        .isEqualTo("é".repeat(100));
    assertThat(rowOf(Type.FLOAT64, 1.0).isText(0)).isFalse();
  }

  static Stream<Arguments> malformed() {
    return Stream.of(
            all(
                Type.INT64,
                "",
                "-",
                "1x",
                "9223372036854775808",
                "-9223372036854775809",
                "18446744073709551617"),
            all(Type.FLOAT64, "1.5"),
            all(Type.BOOL, "true"),
            all(Type.NUMERIC, "", ".", "-", "1.2.3", "1e", "1e999999999", "1e-99999999999", "１"),
            all(Type.BYTES, "a", "a*=="),
            all(
                Type.DATE,
                "2023-02-29",
                "1900-02-29",
                "2024-04-31",
                "0000-01-01",
                "2024-13-01",
                "2024-1-1",
                "20x4-01-01",
                "2024/01/01"),
            all(
                Type.TIMESTAMP,
                "2024-01-01",
                "2024-01-01T24:00:00Z",
                "2024-01-01T00:00:00+01:00",
                "2024-01-01T00:00:00.Z",
                "2024-01-01T00:00:00.1234567891Z"),
            all(Type.UUID, "1-1-1-1-1"),
            all(Type.INTERVAL, "P", "P10001Y"),
            all(Type.array(Type.INT64), "1"))
        .flatMap(cases -> cases);
  }

  @ParameterizedTest
  @MethodSource("malformed")
  void textThatIsNotOfItsTypeIsAnError(Type type, String sent) {
    assertRefused(INTERNAL, () -> row(type, text(sent)).get(0));
  }

  @Test
  void timestampWithAnyOneCharacterChangedIsExactOrAnError() {
    for (int place = 0; place < 19; place++) {
      for (char character = 0; character < 256; character++) {
        StringBuilder sent = new StringBuilder("2024-02-29T13:47:58Z");
        sent.setCharAt(place, character);
        Row row = row(Type.TIMESTAMP, text(sent.toString()));
        if (sent.indexOf("T") == 10 && isTimestamp(sent)) {
          assertThat(row.getInstant(0)).isEqualTo(Instant.parse(sent));
        } else {
          assertRefused(INTERNAL, () -> row.getInstant(0));
        }
      }
    }
  }

  @Test
  void brokenUtf8IsNeverReplaced() {
    Row row =
        Results.read(List.of(Results.start(Type.STRING), new byte[] {0x12, 3, 0x1A, 1, -1}))
            .get(0)
            .row(0);
    assertRefused(INTERNAL, () -> row.getString(0));
  }

  @Test
  void aStructMustHaveEveryFieldAndNoMore() {
    Type type = Type.struct(List.of(new Column("a", Type.STRING)));
    assertRefused(INTERNAL, () -> row(type, Results.json(List.of())).get(0));
    assertRefused(INTERNAL, () -> row(type, Results.json(List.of("a", "b"))).get(0));
  }

  @Test
  void nullIsNullForObjectsAndAnErrorForPrimitives() {
    assertThat(rowOf(Type.INT64, null).isNull("c")).isTrue();
    assertThat(rowOf(Type.INT64, null).getBigDecimal(0)).isNull();
    assertThat(rowOf(Type.INT64, null).get(0, Integer.class)).isNull();
    assertThat(rowOf(Type.BYTES, null).getBytes(0)).isNull();
    assertThat(rowOf(Type.DATE, null).getDate(0)).isNull();
    assertThat(rowOf(Type.TIMESTAMP, null).getInstant(0)).isNull();
    assertThat(rowOf(Type.array(Type.INT64), null).get(0, long[].class)).isNull();
    assertRefused(FAILED_PRECONDITION, () -> rowOf(Type.INT64, null).getLong(0))
        .hasMessageContaining("Column c is NULL");
    assertRefused(FAILED_PRECONDITION, () -> rowOf(Type.BOOL, null).getBoolean(0));
    assertRefused(FAILED_PRECONDITION, () -> rowOf(Type.NUMERIC, null).getDouble(0));
    assertRefused(FAILED_PRECONDITION, () -> rowOf(Type.INT64, null).get(0, int.class));
  }

  @Test
  void aWrongGetterNamesTheColumnAndNotItsValue() {
    Row row = rowOf(Type.STRING, "secret");
    List<Consumer<Row>> getters =
        List.of(
            r -> r.getLong(0),
            r -> r.getBoolean(0),
            r -> r.getDouble(0),
            r -> r.getFloat(0),
            r -> r.getBigDecimal(0),
            r -> r.getBytes(0),
            r -> r.getDate(0),
            r -> r.getInstant(0),
            r -> r.get(0, Long.class));
    for (Consumer<Row> getter : getters) {
      assertRefused(INVALID_ARGUMENT, () -> getter.accept(row))
          .hasMessageContaining("Column c: STRING cannot be read as");
    }
    assertRefused(INVALID_ARGUMENT, () -> row.get(1)).hasMessageContaining("no column 1");
    assertRefused(INVALID_ARGUMENT, () -> row.isNull(-1));
    assertThat(row).hasToString("Row[c STRING]");
  }

  @Test
  void namesIgnoreCaseAndTheFirstWins() {
    RowType type =
        RowType.of(
            Stream.of("", "petId", "PETID", "TITLE")
                .map(name -> new Column(name, Type.INT64))
                .toList());
    assertThat(Stream.of("petId", "PETID", "petid", "Title").map(type::indexOf))
        .containsExactly(1, 1, 1, 3);
    assertRefused(INVALID_ARGUMENT, () -> type.indexOf("pet")).hasMessageContaining("petId");
  }

  @Test
  void everyTypeHasATextForm() {
    List<Column> fields =
        List.of(
            new Column("", Type.FLOAT32), new Column("", Type.STRING), new Column("", Type.BOOL));
    Struct struct = Struct.of(fields, List.of(0.1f, "a\"\\", true));
    assertThat(rowOf(Type.array(Type.struct(fields)), Arrays.asList(struct, null)).getString(0))
        .isEqualTo("[(0.1, \"a\\\"\\\\\", true), NULL]");
    assertThat(rowOf(Type.BYTES, new byte[] {-1}).getString(0)).isEqualTo("/w==");
    assertThat(rowOf(Type.TIMESTAMP, Samples.LAST).getString(0))
        .isEqualTo("9999-12-31T23:59:59.999999999Z");
  }

  @Test
  void arraysReadAsJavaArrays() {
    Row row = rowOf(Type.array(Type.INT64), Arrays.asList(5L, null, -5L));
    assertThat(row.get(0, Integer[].class)).containsExactly(5, null, -5);
    assertThat(row.get(0, String[].class)).containsExactly("5", null, "-5");
    assertRefused(FAILED_PRECONDITION, () -> row.get(0, long[].class));
    assertThat(rowOf(Type.array(Type.FLOAT32), List.of(0.5f)).get(0, float[].class))
        .containsExactly(0.5f);
    assertThat(rowOf(Type.array(Type.BYTES), List.of(new byte[] {1})).get(0, byte[][].class))
        .isDeepEqualTo(new byte[][] {{1}});
  }

  @Test
  void protobufValuesReadAsGeneratedClasses() {
    Transaction message = Transaction.newBuilder().setId(ByteString.copyFromUtf8("x")).build();
    Type messageType = Type.proto("google.spanner.v1.Transaction");
    Type enumType = Type.protoEnum("google.spanner.v1.TypeCode");
    assertThat(rowOf(messageType, message.toByteArray()).get(0, Transaction.class))
        .isEqualTo(message);
    assertThat(rowOf(Type.array(enumType), List.of(5L)).get(0, TypeCode[].class))
        .containsExactly(TypeCode.DATE);
    assertRefused(INVALID_ARGUMENT, () -> rowOf(messageType, new byte[0]).get(0, ResultSet.class));
    assertRefused(
        OUT_OF_RANGE, () -> rowOf(messageType, new byte[] {-1}).get(0, Transaction.class));
    assertRefused(OUT_OF_RANGE, () -> rowOf(enumType, (1L << 32) + 5).get(0, TypeCode.class));
  }

  private static boolean isTimestamp(CharSequence text) {
    return catchThrowable(() -> OffsetDateTime.parse(text)) == null;
  }

  private static Stream<Arguments> all(Type type, String... texts) {
    return Stream.of(texts).map(sent -> Arguments.of(type, sent));
  }
}
