package dev.crowfoot.internal.row;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.protobuf.ListValue;
import com.google.protobuf.Value;
import com.google.spanner.v1.PartialResultSet;
import com.google.spanner.v1.ResultSetMetadata;
import dev.crowfoot.Column;
import dev.crowfoot.Row;
import dev.crowfoot.Type;
import dev.crowfoot.internal.value.Samples;
import dev.crowfoot.internal.wire.WireWriter;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Queue;
import java.util.Random;

/** Builds result messages with the protobuf library, and reads them with the driver. */
final class Results {
  private Results() {}

  static Value text(String text) {
    return Value.newBuilder().setStringValue(text).build();
  }

  /** Returns a value for JSON-like Java objects. */
  static Value json(Object value) {
    Value.Builder out = Value.newBuilder();
    if (value instanceof List<?> list) {
      out.getListValueBuilder().addAllValues(list.stream().map(Results::json).toList());
    } else if (value instanceof Map<?, ?> map) {
      com.google.protobuf.Struct.Builder object = out.getStructValueBuilder();
      map.forEach((key, entry) -> object.putFields((String) key, json(entry)));
    } else {
      return Samples.encode(Type.UNKNOWN, value);
    }
    return out.build();
  }

  static PartialResultSet.Builder start(List<Column> columns) {
    return PartialResultSet.newBuilder()
        .setMetadata(ResultSetMetadata.newBuilder().setRowType(Samples.encode(columns)));
  }

  static byte[] start(Type type) {
    return start(List.of(new Column("c", type))).build().toByteArray();
  }

  static byte[] message(boolean chunked, Value... values) {
    return PartialResultSet.newBuilder()
        .addAllValues(List.of(values))
        .setChunkedValue(chunked)
        .build()
        .toByteArray();
  }

  static List<RowBlock> read(List<byte[]> messages) {
    Queue<RowBlock> blocks = new ArrayDeque<>();
    RowAssembler assembler = null;
    for (byte[] bytes : messages) {
      ResultMessage message = ResultMessage.partial(bytes);
      if (assembler == null) {
        assembler =
            new RowAssembler(Objects.requireNonNullElse(message.rowType(), RowType.of(List.of())));
      }
      assembler.add(message, blocks);
    }
    assembler.finish();
    return List.copyOf(blocks);
  }

  static List<Row> rows(List<RowBlock> blocks) {
    List<Row> rows = new ArrayList<>();
    for (RowBlock block : blocks) {
      assertThat(block.rows()).isPositive();
      for (int i = 0; i < block.rows(); i++) {
        rows.add(block.row(i));
      }
    }
    return rows;
  }

  /** Returns a row whose one column, named c, came as {@code value}. */
  static BlockRow row(Type type, Value value) {
    return (BlockRow) read(List.of(start(type), message(false, value))).get(0).row(0);
  }

  static BlockRow rowOf(Type type, Object value) {
    return row(type, Samples.encode(type, value));
  }

  /** Hashes the rows, in ranges that end at random. */
  static byte[] hash(List<RowBlock> blocks, Random random) throws NoSuchAlgorithmException {
    MessageDigest digest = MessageDigest.getInstance("SHA-256");
    for (RowBlock block : blocks) {
      int split = random.nextInt(block.rows() + 1);
      block.digest(digest, 0, split);
      block.digest(digest, split, block.rows());
    }
    return digest.digest();
  }

  /** Spreads values over messages, cutting them anywhere that Spanner may. */
  static List<PartialResultSet> cut(List<Column> columns, List<Value> values, Random random) {
    List<PartialResultSet> messages = new ArrayList<>();
    PartialResultSet.Builder message = start(columns);
    int rarity = 2 + random.nextInt(20);
    for (Value value : values) {
      Value rest = value;
      while (random.nextInt(rarity) == 0 || (rest != value && random.nextBoolean())) {
        if (isDivisible(rest) && random.nextInt(4) > 0) {
          Value[] halves = split(rest, random);
          message.addValues(halves[0]).setChunkedValue(true);
          rest = halves[1];
        }
        messages.add(message.build());
        message = PartialResultSet.newBuilder();
      }
      message.addValues(rest);
    }
    messages.add(message.build());
    return messages;
  }

  /** Encodes a message with lengths longer than they need be, and with unknown fields. */
  static byte[] irregular(PartialResultSet message, Random random) {
    WireWriter out = new WireWriter().raw(message.toBuilder().clearValues().build().toByteArray());
    for (Value value : message.getValuesList()) {
      padded(out, PartialResultSet.VALUES_FIELD_NUMBER, irregular(value, random), random);
    }
    return out.toByteArray();
  }

  private static byte[] irregular(Value value, Random random) {
    WireWriter out = new WireWriter();
    if (random.nextInt(8) == 0) {
      out.string(Value.STRING_VALUE_FIELD_NUMBER, "overridden");
    }
    if (value.hasStringValue()) {
      padded(
          out, Value.STRING_VALUE_FIELD_NUMBER, value.getStringValueBytes().toByteArray(), random);
    } else if (value.hasListValue()) {
      WireWriter list = new WireWriter();
      for (Value element : value.getListValue().getValuesList()) {
        padded(list, ListValue.VALUES_FIELD_NUMBER, irregular(element, random), random);
      }
      padded(out, Value.LIST_VALUE_FIELD_NUMBER, list.toByteArray(), random);
    } else if (value.getBoolValue()) {
      out.varint(Value.BOOL_VALUE_FIELD_NUMBER, 1 + random.nextInt(200));
    } else {
      out.raw(value.toByteArray());
    }
    return out.toByteArray();
  }

  private static void padded(WireWriter out, int field, byte[] content, Random random) {
    int length = content.length;
    if (random.nextInt(4) == 0) {
      out.raw(
          new byte[] {
            (byte) (field << 3 | 2),
            (byte) (length | 0x80),
            (byte) (length >> 7 | 0x80),
            (byte) (length >> 14)
          });
      out.raw(content);
    } else {
      out.bytes(field, content);
    }
    if (random.nextInt(8) == 0) {
      out.string(99, "unknown");
    }
  }

  private static boolean isDivisible(Value value) {
    return value.hasStringValue() || value.hasListValue();
  }

  private static Value[] split(Value value, Random random) {
    if (value.hasStringValue()) {
      String text = value.getStringValue();
      int at =
          text.offsetByCodePoints(0, random.nextInt(text.codePointCount(0, text.length()) + 1));
      return new Value[] {text(text.substring(0, at)), text(text.substring(at))};
    }
    List<Value> elements = value.getListValue().getValuesList();
    int at = random.nextInt(elements.size() + 1);
    List<Value> head = new ArrayList<>(elements.subList(0, at));
    List<Value> tail = new ArrayList<>(elements.subList(at, elements.size()));
    if (!tail.isEmpty() && isDivisible(tail.get(0))) {
      Value[] halves = split(tail.get(0), random);
      head.add(halves[0]);
      tail.set(0, halves[1]);
    }
    return new Value[] {list(head), list(tail)};
  }

  private static Value list(List<Value> elements) {
    return Value.newBuilder().setListValue(ListValue.newBuilder().addAllValues(elements)).build();
  }
}
