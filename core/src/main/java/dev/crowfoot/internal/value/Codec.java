package dev.crowfoot.internal.value;

import dev.crowfoot.SpannerException;
import dev.crowfoot.Type;
import dev.crowfoot.internal.error.Errors;
import dev.crowfoot.internal.wire.WireWriter;

/** All that the driver knows about the values of one family of types. Never sees a NULL. */
abstract class Codec {
  /** Writes the one field of a {@code google.protobuf.Value}, or throws if the value is unfit. */
  abstract void encode(Type type, Object value, WireWriter out);

  /** Reads a canonical value into the Java class that its type names. */
  abstract Object decode(Type type, byte[] data, int at, int end);

  /** Returns the text form, which for most types is what Spanner sent. */
  String text(Type type, byte[] data, int at, int end) {
    return StringCodec.read(data, at, end);
  }

  /** Whether the text form needs quotes inside an array or struct. */
  boolean quoted() {
    return true;
  }

  /** Throws if the value fits a PostgreSQL database only. */
  void checkGoogleSql(Type type, byte[] data, int at, int end) {}

  /** The object's class has no place in this type. */
  static SpannerException mismatch(Type type, Object value) {
    return Errors.invalid("A " + value.getClass().getTypeName() + " cannot be sent as " + type);
  }
}
