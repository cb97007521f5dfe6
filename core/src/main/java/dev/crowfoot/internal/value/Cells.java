package dev.crowfoot.internal.value;

import com.google.protobuf.ListValue;
import dev.crowfoot.SpannerException;
import dev.crowfoot.Type;
import dev.crowfoot.internal.error.Errors;
import dev.crowfoot.internal.wire.WireReader;

/**
 * The layout of a {@code google.protobuf.Value} in its canonical form: exactly one field, with the
 * shortest lengths, all the way down. Equal values then have equal bytes, and a value can be read
 * without checking its structure again.
 *
 * <p>A <i>cell</i> is a tag, a length and a value. A value is a kind, which is the tag of its one
 * field, and a content. Methods that take {@code (data, at, end)} take the bounds of a value.
 */
public final class Cells {
  public static final int NULL_FIELD = com.google.protobuf.Value.NULL_VALUE_FIELD_NUMBER;
  public static final int NUMBER_FIELD = com.google.protobuf.Value.NUMBER_VALUE_FIELD_NUMBER;
  public static final int STRING_FIELD = com.google.protobuf.Value.STRING_VALUE_FIELD_NUMBER;
  public static final int BOOL_FIELD = com.google.protobuf.Value.BOOL_VALUE_FIELD_NUMBER;
  public static final int OBJECT_FIELD = com.google.protobuf.Value.STRUCT_VALUE_FIELD_NUMBER;
  public static final int LIST_FIELD = com.google.protobuf.Value.LIST_VALUE_FIELD_NUMBER;

  /** The field that holds a list's elements, and also an object's entries. */
  public static final int ELEMENT_FIELD = ListValue.VALUES_FIELD_NUMBER;

  // The fields of an entry of any protobuf map.
  public static final int KEY_FIELD = 1;
  public static final int VALUE_FIELD = 2;

  public static final byte NULL = NULL_FIELD << 3 | WireReader.VARINT;
  public static final byte NUMBER = NUMBER_FIELD << 3 | WireReader.FIXED64;
  public static final byte STRING = STRING_FIELD << 3 | WireReader.DELIMITED;
  public static final byte BOOL = BOOL_FIELD << 3 | WireReader.VARINT;
  public static final byte LIST = LIST_FIELD << 3 | WireReader.DELIMITED;
  public static final byte ELEMENT = ELEMENT_FIELD << 3 | WireReader.DELIMITED;

  /** The size of the smallest cell. */
  public static final int MIN_SIZE = 4;

  private Cells() {}

  /**
   * Skips the tag at {@code tag} and the length after it: to a cell's value, or on to a content.
   */
  public static int inside(byte[] data, int tag) {
    // Most lengths are one byte, and every getter comes here, so that case enters no loop.
    return data[tag + 1] >= 0 ? tag + 2 : pastVarint(data, tag + 1);
  }

  /** Returns where the cell ends. */
  static int end(byte[] data, int cell) {
    return inside(data, cell) + length(data, cell + 1, data.length);
  }

  /** Returns where the content of a string starts. Any other kind is an error. */
  public static int text(byte[] data, int at) {
    if (data[at] != STRING) {
      throw wrongKind("string");
    }
    return inside(data, at);
  }

  /** Returns the first cell of a list. Any other kind is an error. */
  static int elements(byte[] data, int at) {
    if (data[at] != LIST) {
      throw wrongKind("list");
    }
    return inside(data, at);
  }

  /** Reads a bool. Any other kind is an error. */
  public static boolean bool(byte[] data, int at) {
    if (data[at] != BOOL) {
      throw wrongKind("bool");
    }
    return data[at + 1] != 0;
  }

  /**
   * Returns where the cell ends, or -1 unless it is canonical and lies within {@code limit}.
   * Objects, which no type uses today, never pass.
   *
   * @param depth the number of lists around the cell
   */
  public static int canonicalEnd(byte[] data, int cell, int limit, int depth) {
    if (limit - cell < MIN_SIZE) {
      return -1;
    }
    int length = data[cell + 1];
    int at = cell + 2;
    if (length < 0) {
      length = length(data, cell + 1, limit);
      at = length < 0 ? limit : inside(data, cell);
    }
    if (length < 2 || length > limit - at) {
      return -1;
    }
    byte kind = data[at];
    byte first = data[at + 1];
    int end = at + length;
    boolean canonical;
    if (kind == STRING) {
      canonical = first == length - 2 || fills(data, at, end);
    } else if (kind == NUMBER) {
      canonical = length == 1 + Double.BYTES;
    } else if (kind == BOOL) {
      canonical = length == 2 && (first & ~1) == 0;
    } else if (kind == NULL) {
      canonical = length == 2 && first == 0;
    } else {
      canonical = kind == LIST && isCanonicalList(data, at, end, depth + 1);
    }
    return canonical ? end : -1;
  }

  /** The server sent text that is not of the type that it declared. */
  static SpannerException unreadable(String typeName) {
    return Errors.malformed("Spanner sent a value that is not a valid " + typeName);
  }

  private static int pastVarint(byte[] data, int from) {
    int at = from;
    while (data[at] < 0) {
      at++;
    }
    return at + 1;
  }

  private static boolean isCanonicalList(byte[] data, int at, int end, int depth) {
    if (depth > Type.MAX_DEPTH || !fills(data, at, end)) {
      return false;
    }
    int cell = inside(data, at);
    while (cell >= 0 && cell < end) {
      cell = data[cell] == ELEMENT ? canonicalEnd(data, cell, end, depth) : -1;
    }
    return cell == end;
  }

  private static boolean fills(byte[] data, int tag, int end) {
    int length = length(data, tag + 1, end);
    return length >= 0 && length == end - inside(data, tag);
  }

  /** Reads a length, or returns -1 unless it is an {@code int} in its shortest form. */
  private static int length(byte[] data, int from, int limit) {
    long length = 0;
    for (int at = from, shift = 0; at < limit && shift < Integer.SIZE; at++, shift += 7) {
      byte next = data[at];
      length |= (next & 0x7FL) << shift;
      if (next >= 0) {
        return (next == 0 && at > from) || length > Integer.MAX_VALUE ? -1 : (int) length;
      }
    }
    return -1;
  }

  private static SpannerException wrongKind(String expected) {
    return Errors.malformed("Spanner sent another kind of value where a " + expected + " belongs");
  }
}
