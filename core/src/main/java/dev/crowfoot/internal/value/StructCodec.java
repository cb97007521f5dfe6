package dev.crowfoot.internal.value;

import dev.crowfoot.Column;
import dev.crowfoot.Struct;
import dev.crowfoot.Type;
import dev.crowfoot.internal.error.Errors;
import dev.crowfoot.internal.wire.WireWriter;
import java.util.ArrayList;
import java.util.List;
import java.util.StringJoiner;
import org.jspecify.annotations.Nullable;

/** STRUCT, as a list of its fields' values. */
final class StructCodec extends Codec {
  @Override
  void encode(Type type, Object value, WireWriter out) {
    if (!(value instanceof Struct struct)) {
      throw mismatch(type, value);
    }
    List<Column> fields = type.fields();
    if (!fields.equals(struct.fields())) {
      throw Errors.invalid("A " + Type.struct(struct.fields()) + " cannot be sent as " + type);
    }
    int mark = out.begin(Cells.LIST_FIELD);
    for (int i = 0; i < fields.size(); i++) {
      Codecs.writeCell(out, Cells.ELEMENT_FIELD, fields.get(i).type(), struct.values().get(i));
    }
    out.end(mark);
  }

  @Override
  Object decode(Type type, byte[] data, int at, int end) {
    List<Column> fields = type.fields();
    int[] cells = cells(type, data, at, end);
    List<@Nullable Object> values = new ArrayList<>(fields.size());
    for (int i = 0; i < fields.size(); i++) {
      values.add(
          Codecs.decode(fields.get(i).type(), data, Cells.inside(data, cells[i]), cells[i + 1]));
    }
    return Struct.of(fields, values);
  }

  @Override
  String text(Type type, byte[] data, int at, int end) {
    int[] cells = cells(type, data, at, end);
    StringJoiner text = new StringJoiner(", ", "(", ")");
    for (int i = 0; i < type.fields().size(); i++) {
      text.add(Codecs.elementText(type.fields().get(i).type(), data, cells[i]));
    }
    return text.toString();
  }

  @Override
  boolean quoted() {
    return false;
  }

  @Override
  void checkGoogleSql(Type type, byte[] data, int at, int end) {
    int[] cells = cells(type, data, at, end);
    for (int i = 0; i < type.fields().size(); i++) {
      Codecs.checkGoogleSql(
          type.fields().get(i).type(), data, Cells.inside(data, cells[i]), cells[i + 1]);
    }
  }

  /** Returns where each field's cell starts, and then where the last one ends. */
  private static int[] cells(Type type, byte[] data, int at, int end) {
    int count = type.fields().size();
    int[] cells = new int[count + 1];
    cells[0] = Cells.elements(data, at);
    int found = 0;
    while (found < count && cells[found] < end) {
      cells[found + 1] = Cells.end(data, cells[found]);
      found++;
    }
    if (found < count || cells[count] != end) {
      throw Cells.unreadable("STRUCT of " + count + " fields");
    }
    return cells;
  }
}
