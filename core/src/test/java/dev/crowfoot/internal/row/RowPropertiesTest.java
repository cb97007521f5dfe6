package dev.crowfoot.internal.row;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.protobuf.InvalidProtocolBufferException;
import com.google.protobuf.ListValue;
import com.google.protobuf.UnknownFieldSet;
import com.google.protobuf.Value;
import com.google.spanner.v1.PartialResultSet;
import com.google.spanner.v1.ResultSet;
import dev.crowfoot.ErrorCode;
import dev.crowfoot.Row;
import dev.crowfoot.SpannerException;
import dev.crowfoot.Struct;
import dev.crowfoot.internal.value.Samples;
import dev.crowfoot.internal.value.Samples.Table;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;

class RowPropertiesTest {
  @Provide
  Arbitrary<Table> tables() {
    return Samples.tables();
  }

  @Property(tries = 200, seed = "1")
  void anyCutDecodesAsProtobufDoesAndHashesTheSame(@ForAll("tables") Table table, @ForAll long seed)
      throws Exception {
    Random random = new Random(seed);
    List<byte[]> messages = cut(table, random);

    List<RowBlock> blocks = Results.read(messages);

    assertThat(merged(messages)).isEqualTo(values(table));
    assertRows(blocks, table);
    RowBlock uncut = RowBlock.of(RowType.of(table.columns()), table.rows());
    assertThat(Results.hash(blocks, random)).isEqualTo(Results.hash(List.of(uncut), random));
  }

  @Property(tries = 50, seed = "2")
  void aUnaryResultReadsTheSame(@ForAll("tables") Table table) {
    ResultSet.Builder result =
        ResultSet.newBuilder().setMetadata(Results.start(table.columns()).getMetadata());
    table.rows().forEach(row -> result.addRows(Samples.encode(table.columns(), row)));
    byte[] body = result.build().toByteArray();
    byte[] framed = new byte[body.length + 6];
    System.arraycopy(body, 0, framed, 3, body.length);

    ResultMessage message = ResultMessage.whole(framed, 3, 3 + body.length);
    ArrayDeque<RowBlock> blocks = new ArrayDeque<>();
    new RowAssembler(message.rowType()).add(message, blocks);

    assertRows(List.copyOf(blocks), table);
  }

  @Property(tries = 300, seed = "3")
  void damagedBytesRaiseOnlyOurOwnError(@ForAll("tables") Table table, @ForAll long seed) {
    Random random = new Random(seed);
    List<byte[]> messages = cut(table, random);
    for (int round = 0; round < 10; round++) {
      List<byte[]> damaged = new ArrayList<>(messages);
      int which = random.nextInt(messages.size());
      byte[] bytes = messages.get(which).clone();
      if (bytes.length > 0) {
        bytes[random.nextInt(bytes.length)] ^= (byte) (1 << random.nextInt(8));
        damaged.set(
            which,
            random.nextInt(8) == 0 ? Arrays.copyOf(bytes, random.nextInt(bytes.length)) : bytes);
      }
      try {
        for (Row row : Results.rows(Results.read(damaged))) {
          for (int i = 0; i < row.columns().size(); i++) {
            assertThat(row.getString(i) == null).isEqualTo(row.get(i) == null);
          }
        }
      } catch (SpannerException e) {
        assertThat(e.code()).isEqualTo(ErrorCode.INTERNAL);
      }
    }
  }

  private static void assertRows(List<RowBlock> blocks, Table table) {
    List<Struct> actual = new ArrayList<>();
    for (Row row : Results.rows(blocks)) {
      List<Object> cells = new ArrayList<>();
      for (int i = 0; i < table.columns().size(); i++) {
        cells.add(row.get(i));
      }
      actual.add(Struct.of(row.columns(), cells));
    }
    assertThat(actual)
        .isEqualTo(table.rows().stream().map(row -> Struct.of(table.columns(), row)).toList());
  }

  private static List<byte[]> cut(Table table, Random random) {
    return Results.cut(table.columns(), values(table), random).stream()
        .map(
            message ->
                random.nextInt(3) == 0 ? Results.irregular(message, random) : message.toByteArray())
        .toList();
  }

  private static List<Value> values(Table table) {
    return table.rows().stream()
        .flatMap(row -> Samples.encode(table.columns(), row).getValuesList().stream())
        .toList();
  }

  /** The oracle: protobuf's parser, and the rule for merging at its plainest. */
  private static List<Value> merged(List<byte[]> messages) throws InvalidProtocolBufferException {
    List<Value> values = new ArrayList<>();
    boolean open = false;
    for (byte[] bytes : messages) {
      PartialResultSet message = PartialResultSet.parseFrom(bytes);
      for (Value value : message.getValuesList()) {
        values.add(open ? merge(values.remove(values.size() - 1), known(value)) : known(value));
        open = false;
      }
      open |= message.getChunkedValue();
    }
    return values;
  }

  private static Value merge(Value head, Value tail) {
    if (head.hasStringValue()) {
      return Results.text(head.getStringValue() + tail.getStringValue());
    }
    List<Value> left = new ArrayList<>(head.getListValue().getValuesList());
    List<Value> right = new ArrayList<>(tail.getListValue().getValuesList());
    if (!left.isEmpty() && !right.isEmpty()) {
      Value last = left.get(left.size() - 1);
      if (last.getKindCase() == right.get(0).getKindCase()
          && (last.hasStringValue() || last.hasListValue())) {
        left.set(left.size() - 1, merge(last, right.remove(0)));
      }
    }
    return Value.newBuilder()
        .setListValue(ListValue.newBuilder().addAllValues(left).addAllValues(right))
        .build();
  }

  private static Value known(Value value) {
    Value.Builder out = value.toBuilder().setUnknownFields(UnknownFieldSet.getDefaultInstance());
    if (value.hasListValue()) {
      List<Value> elements =
          value.getListValue().getValuesList().stream().map(RowPropertiesTest::known).toList();
      out.setListValue(ListValue.newBuilder().addAllValues(elements));
    }
    return out.build();
  }
}
