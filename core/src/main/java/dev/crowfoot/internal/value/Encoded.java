package dev.crowfoot.internal.value;

import dev.crowfoot.SpannerException;
import dev.crowfoot.Type;
import dev.crowfoot.Value;
import dev.crowfoot.internal.error.Errors;
import dev.crowfoot.internal.wire.WireWriter;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** A value in Spanner's encoding, with its type. Immutable. */
public final class Encoded {
  /** Stands for the time of the commit, in a mutation. */
  public static final Encoded COMMIT_TIMESTAMP =
      new Encoded(Type.TIMESTAMP, of(Type.STRING, "spanner.commit_timestamp()").bytes, false);

  private static final int SCALAR_SIZE = 48;

  private final Type type;
  private final byte[] bytes;
  private final boolean plainString;

  private Encoded(Type type, byte[] bytes, boolean plainString) {
    this.type = type;
    this.bytes = bytes;
    this.plainString = plainString;
  }

  /** Encodes an object as the type that its class implies. */
  public static Encoded of(@Nullable Object value) {
    if (value instanceof Value wrapped) {
      return Internals.of(wrapped);
    }
    Type type = Inference.typeOf(value);
    return new Encoded(type, encode(type, value), value instanceof String);
  }

  /** Encodes an object as {@code type}. */
  public static Encoded of(Type type, @Nullable Object value) {
    return new Encoded(type, encode(type, value), false);
  }

  /** Writes an object as an element of a row or key, where no type is sent. */
  static void writeElement(WireWriter out, @Nullable Object value) {
    if (value instanceof Value wrapped) {
      out.bytes(Cells.ELEMENT_FIELD, Internals.of(wrapped).bytes);
    } else {
      Codecs.writeCell(out, Cells.ELEMENT_FIELD, Inference.typeOf(value), value);
    }
  }

  /** Returns the same error, saying which value it is about. */
  public static SpannerException at(String place, SpannerException error) {
    return new SpannerException(error.code(), place + ": " + error.detail());
  }

  public Type type() {
    return type;
  }

  /** Returns the body of a {@code google.protobuf.Value}, which must not be changed. */
  byte[] bytes() {
    return bytes;
  }

  /** Whether this is a {@code String} whose type nobody stated. */
  boolean isPlainString() {
    return plainString;
  }

  /** Returns the Java object again. */
  @Nullable Object decode() {
    refuseCommitTimestamp();
    return Codecs.decode(type, bytes, 0, bytes.length);
  }

  void refuseCommitTimestamp() {
    if (equals(COMMIT_TIMESTAMP)) {
      throw Errors.invalid(
          "COMMIT_TIMESTAMP can only be a column's value in a mutation. In DML, write"
              + " PENDING_COMMIT_TIMESTAMP(), or in PostgreSQL SPANNER.PENDING_COMMIT_TIMESTAMP()");
    }
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Encoded that
        && Arrays.equals(bytes, that.bytes)
        && type.equals(that.type);
  }

  @Override
  public int hashCode() {
    return 31 * type.hashCode() + Arrays.hashCode(bytes);
  }

  private static byte[] encode(Type type, @Nullable Object value) {
    WireWriter out = new WireWriter(SCALAR_SIZE);
    Codecs.encode(type, value, out);
    return out.toByteArray();
  }
}
