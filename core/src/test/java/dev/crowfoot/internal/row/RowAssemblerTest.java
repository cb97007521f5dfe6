package dev.crowfoot.internal.row;

import static dev.crowfoot.internal.row.Results.json;
import static dev.crowfoot.internal.row.Results.message;
import static dev.crowfoot.internal.row.Results.read;
import static dev.crowfoot.internal.row.Results.rows;
import static dev.crowfoot.internal.row.Results.start;
import static dev.crowfoot.internal.row.Results.text;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.google.protobuf.ListValue;
import com.google.protobuf.Value;
import com.google.spanner.v1.PartialResultSet;
import dev.crowfoot.Column;
import dev.crowfoot.Row;
import dev.crowfoot.SpannerException;
import dev.crowfoot.Type;
import dev.crowfoot.internal.wire.WireWriter;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

class RowAssemblerTest {
  static Stream<Arguments> chunks() {
    return Stream.of(
        Arguments.of(List.of("foo", "", "bar"), "foobar"),
        Arguments.of(List.of(List.of("x", "y"), List.of("z")), List.of("x", "yz")),
        Arguments.of(List.of(List.of("x"), List.of("", "y")), List.of("x", "y")),
        Arguments.of(List.of(List.of(1.0), List.of(2.0)), List.of(1.0, 2.0)),
        Arguments.of(List.of(List.of("NaN"), List.of(2.0)), List.of("NaN", 2.0)),
        Arguments.of(
            List.of(List.of("x"), Arrays.asList(null, "y")), Arrays.asList("x", null, "y")),
        Arguments.of(List.of(List.of(), List.of("x"), List.of(), List.of("y")), List.of("xy")),
        Arguments.of(
            List.of(List.of("a", List.of("b", "c")), List.of(List.of("d"), "e")),
            List.of("a", List.of("b", "cd"), "e")),
        Arguments.of(
            List.of(Map.of("a", List.of("1"), "c", true), Map.of("a", List.of("2"), "b", "3")),
            Map.of("a", List.of("12"), "b", "3", "c", true)));
  }

  @ParameterizedTest
  @MethodSource("chunks")
  void joinsChunks(List<Object> chunks, Object whole) {
    List<byte[]> messages = new ArrayList<>(List.of(start(Type.UNKNOWN)));
    for (int i = 0; i < chunks.size(); i++) {
      messages.add(message(i < chunks.size() - 1, json(chunks.get(i))));
      messages.add(message(false));
    }
    assertThat(rows(read(messages))).singleElement().extracting(row -> row.get(0)).isEqualTo(whole);
  }

  @Test
  void joinsACharacterThatWasCutInHalf() {
    byte[] head = {0x12, 3, 0x1A, 1, (byte) 0xC3, 0x18, 1};
    byte[] tail = {0x12, 3, 0x1A, 1, (byte) 0xA9};
    assertThat(rows(read(List.of(start(Type.STRING), head, tail))).get(0).getString(0))
        .isEqualTo("é");
  }

  @Test
  void joinsAnArrayOfManyChunks() {
    byte[] chunk = message(true, json(List.of("b".repeat(200), "a".repeat(200))));
    List<byte[]> messages = new ArrayList<>(List.of(start(Type.array(Type.STRING))));
    messages.addAll(Collections.nCopies(20_000, chunk));
    messages.add(message(false, json(List.of())));

    String[] elements = rows(read(messages)).get(0).get(0, String[].class);

    assertThat(elements).hasSize(20_001);
    assertThat(elements[10_000]).isEqualTo("a".repeat(200) + "b".repeat(200));
  }

  @Test
  void wholeRowsShareTheBytesOfTheirMessage() {
    byte[] bytes = message(true, text("a"), text("b"), text("c"));
    List<Row> rows = rows(read(List.of(start(Type.STRING), bytes, message(false, text("d")))));
    assertThat(rows).extracting(row -> row.getString(0)).containsExactly("a", "b", "cd");
    assertThat(((BlockRow) rows.get(1)).textArray()).isSameAs(bytes);
  }

  @Test
  void findsEveryCellWhenTheFirstOnesAreFarLargerThanTheRest() {
    List<Value> values = new ArrayList<>(Collections.nCopies(100, text("x".repeat(20_000))));
    for (int i = 0; i < 5000; i++) {
      values.add(text("" + i));
    }
    List<Row> rows =
        rows(read(List.of(start(Type.STRING), message(false, values.toArray(Value[]::new)))));
    assertThat(rows.stream().map(row -> text(row.getString(0))).toList()).isEqualTo(values);
  }

  @Test
  void rowsThatDifferHashDifferently() throws Exception {
    List<String> hashes = new ArrayList<>();
    for (List<?> row :
        List.of(
            List.of("ab", "c"),
            List.of("a", "bc"),
            List.of("", "abc"),
            Arrays.asList(null, "abc"),
            List.of(List.of(), "abc"),
            List.of(List.of("a"), List.of("b", "c")),
            List.of(List.of("a", "b"), List.of("c")))) {
      List<RowBlock> blocks =
          read(List.of(start(Type.UNKNOWN), message(false, json(row.get(0)), json(row.get(1)))));
      hashes.add(HexFormat.of().formatHex(Results.hash(blocks, new Random(0))));
    }
    assertThat(hashes).doesNotHaveDuplicates();
  }

  @Test
  void aStreamCannotEndInsideARowOrValue() {
    List<Column> two = List.of(new Column("a", Type.STRING), new Column("b", Type.STRING));
    assertMalformed(
        "middle of a row", Results.start(two).addValues(text("a")).build().toByteArray());
    assertMalformed("middle of a row", start(Type.STRING), message(true, text("a")));
  }

  @Test
  void refusesWhatCannotBeARow() {
    assertMalformed(
        "cannot be joined",
        start(Type.STRING),
        message(true, text("a")),
        message(false, json(List.of())));
    assertMalformed(
        "cannot be joined",
        start(Type.BOOL),
        message(true, json(true)),
        message(false, json(true)));
    assertMalformed(
        "no known kind", start(Type.STRING), message(false, Value.getDefaultInstance()));
    assertMalformed("no columns", message(false, text("a")));
    assertMalformed(
        "past the end", start(Type.STRING), new byte[] {0x12, -1, -1, -1, -1, 0x07, 0x1A, 0});
  }

  @Test
  void nestingIsBounded() {
    assertThat(rows(read(List.of(start(Type.UNKNOWN), nested(Type.MAX_DEPTH)))).get(0).getString(0))
        .isEqualTo("[".repeat(Type.MAX_DEPTH) + "true" + "]".repeat(Type.MAX_DEPTH));
    for (int depth : new int[] {Type.MAX_DEPTH + 1, 5000}) {
      assertThatThrownBy(() -> ResultMessage.partial(nested(depth)))
          .isInstanceOf(SpannerException.class)
          .hasMessageContaining("nested more than 100");
    }
  }

  @Test
  void rowSizeIsBoundedButResultSizeIsNot() {
    // Each cell takes just under 1 MiB, so 256 of them are just under the limit.
    Value cell = text("x".repeat((1 << 20) - 16));
    List<byte[]> endless = new ArrayList<>(List.of(start(Type.STRING)));
    endless.addAll(Collections.nCopies(257, message(true, cell)));
    assertThatThrownBy(() -> read(endless))
        .hasMessage("RESOURCE_EXHAUSTED: A row cannot be larger than 256 MiB");

    RowAssembler assembler = new RowAssembler(RowType.of(List.of(new Column("a", Type.STRING))));
    Queue<RowBlock> blocks = new ArrayDeque<>();
    byte[] head = message(true, cell);
    for (int row = 0; row < 300; row++) {
      assembler.add(ResultMessage.partial(head), blocks);
      assembler.add(ResultMessage.partial(message(false, text("end"))), blocks);
      assertThat(blocks).hasSize(1);
      blocks.clear();
    }
  }

  private static byte[] nested(int depth) {
    byte[] value = json(true).toByteArray();
    for (int i = 0; i < depth; i++) {
      byte[] list = new WireWriter().bytes(ListValue.VALUES_FIELD_NUMBER, value).toByteArray();
      value = new WireWriter().bytes(Value.LIST_VALUE_FIELD_NUMBER, list).toByteArray();
    }
    return new WireWriter().bytes(PartialResultSet.VALUES_FIELD_NUMBER, value).toByteArray();
  }

  private static void assertMalformed(String why, byte[]... messages) {
    assertThatThrownBy(() -> read(List.of(messages)))
        .isInstanceOf(SpannerException.class)
        .hasMessageStartingWith("INTERNAL")
        .hasMessageContaining(why);
  }
}
