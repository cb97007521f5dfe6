package dev.crowfoot.internal.value;

import dev.crowfoot.Type;
import dev.crowfoot.internal.wire.WireWriter;
import java.lang.reflect.Array;
import java.util.AbstractList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.List;
import java.util.StringJoiner;
import org.jspecify.annotations.Nullable;

/** ARRAY, as a list of its elements. */
final class ArrayCodec extends Codec {
  /** Returns the elements of a collection or Java array, or null. A {@code byte[]} has none. */
  static @Nullable Collection<?> elementsOf(Object value) {
    if (value instanceof Collection<?> collection) {
      return collection;
    } else if (value instanceof Object[] array) {
      return Arrays.asList(array);
    } else if (!value.getClass().isArray() || value instanceof byte[]) {
      return null;
    }
    return new AbstractList<Object>() {
      @Override
      public Object get(int index) {
        return Array.get(value, index);
      }

      @Override
      public int size() {
        return Array.getLength(value);
      }
    };
  }

  @Override
  void encode(Type type, Object value, WireWriter out) {
    Collection<?> elements = elementsOf(value);
    if (elements == null) {
      throw mismatch(type, value);
    }
    int mark = out.begin(Cells.LIST_FIELD);
    for (Object element : elements) {
      Codecs.writeCell(out, Cells.ELEMENT_FIELD, type.elementType(), element);
    }
    out.end(mark);
  }

  @Override
  Object decode(Type type, byte[] data, int at, int end) {
    List<@Nullable Object> elements = new ArrayList<>();
    for (int cell = Cells.elements(data, at); cell < end; ) {
      int next = Cells.end(data, cell);
      elements.add(Codecs.decode(type.elementType(), data, Cells.inside(data, cell), next));
      cell = next;
    }
    return Collections.unmodifiableList(elements);
  }

  @Override
  String text(Type type, byte[] data, int at, int end) {
    StringJoiner text = new StringJoiner(", ", "[", "]");
    for (int cell = Cells.elements(data, at); cell < end; cell = Cells.end(data, cell)) {
      text.add(Codecs.elementText(type.elementType(), data, cell));
    }
    return text.toString();
  }

  @Override
  boolean quoted() {
    return false;
  }

  @Override
  void checkGoogleSql(Type type, byte[] data, int at, int end) {
    for (int cell = Cells.elements(data, at); cell < end; ) {
      int next = Cells.end(data, cell);
      Codecs.checkGoogleSql(type.elementType(), data, Cells.inside(data, cell), next);
      cell = next;
    }
  }
}
