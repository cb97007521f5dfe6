package dev.crowfoot.bench.server;

import com.google.protobuf.ByteString;
import com.google.protobuf.Value;
import com.google.spanner.v1.PartialResultSet;
import com.google.spanner.v1.StructType;
import com.google.spanner.v1.Type;
import com.google.spanner.v1.TypeAnnotationCode;
import com.google.spanner.v1.TypeCode;
import dev.crowfoot.bench.data.Item;

/** The table in Spanner's encoding. */
public final class Rows {
  /** The rows in each message of a scan: about 135 KB. */
  public static final int PER_MESSAGE = 1_000;

  private Rows() {}

  /** Returns the columns. */
  public static StructType type(boolean postgresql) {
    Type.Builder numeric = Type.newBuilder().setCode(TypeCode.NUMERIC);
    if (postgresql) {
      numeric.setTypeAnnotation(TypeAnnotationCode.PG_NUMERIC);
    }
    return StructType.newBuilder()
        .addFields(field("id", TypeCode.INT64))
        .addFields(field("name", TypeCode.STRING))
        .addFields(field("email", TypeCode.STRING))
        .addFields(field("score", TypeCode.FLOAT64))
        .addFields(field("active", TypeCode.BOOL))
        .addFields(StructType.Field.newBuilder().setName("price").setType(numeric))
        .addFields(field("day", TypeCode.DATE))
        .addFields(field("updated", TypeCode.TIMESTAMP))
        .build();
  }

  /** Returns a message that holds {@code count} rows from {@code place}, and a resume token. */
  public static byte[] message(int place, int count) {
    PartialResultSet.Builder message = PartialResultSet.newBuilder();
    for (int i = place; i < place + count; i++) {
      Item item = Item.at(i);
      message
          .addValues(text(item.id()))
          .addValues(text(item.name()))
          .addValues(text(item.email()))
          .addValues(Value.newBuilder().setNumberValue(item.score()))
          .addValues(Value.newBuilder().setBoolValue(item.active()))
          .addValues(text(item.price()))
          .addValues(text(item.day()))
          .addValues(text(item.updated()));
    }
    return message
        .setResumeToken(ByteString.copyFromUtf8("after " + (place + count)))
        .build()
        .toByteArray();
  }

  static StructType.Field field(String name, TypeCode code) {
    return StructType.Field.newBuilder()
        .setName(name)
        .setType(Type.newBuilder().setCode(code))
        .build();
  }

  static Value text(Object value) {
    return Value.newBuilder().setStringValue(value.toString()).build();
  }
}
