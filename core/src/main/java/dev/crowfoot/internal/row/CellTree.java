package dev.crowfoot.internal.row;

import dev.crowfoot.Type;
import dev.crowfoot.internal.error.Errors;
import dev.crowfoot.internal.value.Cells;
import dev.crowfoot.internal.wire.WireReader;
import dev.crowfoot.internal.wire.WireWriter;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * A value taken apart, so that its next chunk can be joined on and the whole written in canonical
 * form. Only the last element of each list stays open, which keeps joining linear in time.
 */
final class CellTree {
  private final int depth;

  /** The field of {@code google.protobuf.Value} that is set, or 0. */
  private int kind;

  /** A string's bytes, a list's closed elements, or the whole field of any other scalar. */
  private final WireWriter content = new WireWriter(32);

  private @Nullable CellTree lastElement;
  private final Map<String, CellTree> entries = new TreeMap<>();

  private CellTree(int depth) {
    this.depth = depth;
  }

  /**
   * Reads the body of a {@code google.protobuf.Value} in any form that protobuf allows.
   *
   * @param depth the number of lists and objects around it
   */
  static CellTree read(WireReader in, int depth) {
    CellTree tree = new CellTree(depth);
    while (in.next()) {
      switch (in.field()) {
        case Cells.NULL_FIELD -> tree.become(in).varint(Cells.NULL_FIELD, 0);
        case Cells.BOOL_FIELD -> tree.become(in).bool(Cells.BOOL_FIELD, in.bool());
        case Cells.NUMBER_FIELD -> tree.become(in).float64(Cells.NUMBER_FIELD, in.float64());
        case Cells.STRING_FIELD -> tree.become(in).raw(in.data(), in.start(), in.end());
        case Cells.LIST_FIELD, Cells.OBJECT_FIELD -> tree.readContainer(in);
        default -> {}
      }
    }
    if (tree.kind == 0) {
      throw Errors.malformed("Spanner sent a value of no known kind");
    }
    return tree;
  }

  /** Joins on the next chunk of this value, which must be canonical. */
  void join(WireReader chunk) {
    chunk.next();
    if (!continuesWith(chunk.field())) {
      throw Errors.malformed("Spanner sent chunks of a value that cannot be joined");
    }
    if (kind == Cells.STRING_FIELD) {
      content.raw(chunk.data(), chunk.start(), chunk.end());
    } else if (kind == Cells.LIST_FIELD) {
      joinElements(chunk.data(), chunk.start(), chunk.end());
    } else {
      joinEntries(chunk.message());
    }
  }

  /** Writes the value as a canonical cell. */
  void writeCell(WireWriter out, int field) {
    int cell = out.begin(field);
    if (isDivisible()) {
      int inside = out.begin(kind);
      out.append(content);
      if (lastElement != null) {
        lastElement.writeCell(out, Cells.ELEMENT_FIELD);
      }
      for (Map.Entry<String, CellTree> entry : entries.entrySet()) {
        int mark = out.begin(Cells.ELEMENT_FIELD);
        entry.getValue().writeCell(out.string(Cells.KEY_FIELD, entry.getKey()), Cells.VALUE_FIELD);
        out.end(mark);
      }
      out.end(inside);
    } else {
      out.append(content);
    }
    out.end(cell);
  }

  private boolean isDivisible() {
    return kind == Cells.STRING_FIELD || kind == Cells.LIST_FIELD || kind == Cells.OBJECT_FIELD;
  }

  private boolean continuesWith(int nextKind) {
    return kind == nextKind && isDivisible();
  }

  /** In protobuf the last field of a oneof wins. */
  private WireWriter become(WireReader field) {
    kind = field.field();
    lastElement = null;
    entries.clear();
    content.truncate(0);
    return content;
  }

  private void readContainer(WireReader field) {
    if (depth >= Type.MAX_DEPTH) {
      throw Errors.limit("A value cannot be nested more than " + Type.MAX_DEPTH + " levels deep");
    }
    // In protobuf a message that is given twice adds up.
    if (kind != field.field()) {
      become(field);
    }
    if (kind == Cells.LIST_FIELD) {
      addElements(field.data(), field.start(), field.end());
    } else {
      WireReader in = field.message();
      while (in.next()) {
        if (in.field() == Cells.ELEMENT_FIELD) {
          readEntry(in.message());
        }
      }
    }
  }

  private void addElements(byte[] data, int from, int to) {
    WireReader in = new WireReader(data, from, to);
    for (int cell = from; in.next(); cell = in.end()) {
      if (in.field() != Cells.ELEMENT_FIELD) {
        continue;
      }
      if (lastElement != null) {
        lastElement.writeCell(content, Cells.ELEMENT_FIELD);
        lastElement = null;
      }
      if (in.end() < to
          && data[cell] == Cells.ELEMENT
          && Cells.canonicalEnd(data, cell, to, depth + 1) == in.end()) {
        content.raw(data, cell, in.end());
      } else {
        lastElement = read(in.message(), depth + 1);
      }
    }
  }

  private void readEntry(WireReader in) {
    String key = "";
    WireReader value = new WireReader(in.data(), 0, 0);
    while (in.next()) {
      if (in.field() == Cells.KEY_FIELD) {
        key = in.string();
      } else if (in.field() == Cells.VALUE_FIELD) {
        value = in.message();
      }
    }
    entries.put(key, read(value, depth + 1));
  }

  private void joinElements(byte[] data, int from, int to) {
    WireReader in = new WireReader(data, from, to);
    int rest = from;
    if (lastElement != null && in.next() && lastElement.continuesWith(data[in.start()] >> 3)) {
      lastElement.join(in.message());
      rest = in.end();
    }
    addElements(data, rest, to);
  }

  private void joinEntries(WireReader in) {
    while (in.next()) {
      WireReader entry = in.message();
      entry.next();
      String key = entry.string();
      entry.next();
      CellTree earlier = entries.get(key);
      if (earlier == null) {
        entries.put(key, read(entry.message(), depth + 1));
      } else {
        earlier.join(entry.message());
      }
    }
  }
}
