package dev.crowfoot.server.internal.protocol;

import dev.crowfoot.Type;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The byte that names each type. */
final class Tags {
  static final int UNTYPED = 0x00;
  static final int ARRAY = 0x08;
  static final int STRUCT = 0x09;
  static final int PROTO = 0x0D;
  static final int ENUM = 0x0E;
  static final int COMMIT_TIMESTAMP = 0x7F;

  private static final @Nullable Type[] SCALARS = new Type[256];

  static {
    for (Type type :
        List.of(
            Type.BOOL,
            Type.INT64,
            Type.FLOAT32,
            Type.FLOAT64,
            Type.NUMERIC,
            Type.STRING,
            Type.BYTES,
            Type.DATE,
            Type.TIMESTAMP,
            Type.JSON,
            Type.UUID,
            Type.INTERVAL,
            Type.PG_NUMERIC,
            Type.PG_JSONB,
            Type.PG_OID)) {
      SCALARS[of(type)] = type;
    }
  }

  private Tags() {}

  static int of(Type type) {
    return switch (type.code()) {
      case UNKNOWN -> UNTYPED;
      case BOOL -> 0x01;
      case INT64 -> 0x02;
      case FLOAT64 -> 0x03;
      case TIMESTAMP -> 0x04;
      case DATE -> 0x05;
      case STRING -> 0x06;
      case BYTES -> 0x07;
      case ARRAY -> ARRAY;
      case STRUCT -> STRUCT;
      case NUMERIC -> 0x0A;
      case JSON -> 0x0B;
      case PROTO -> PROTO;
      case ENUM -> ENUM;
      case FLOAT32 -> 0x0F;
      case INTERVAL -> 0x10;
      case UUID -> 0x11;
      case PG_NUMERIC -> 0x40;
      case PG_JSONB -> 0x41;
      case PG_OID -> 0x42;
    };
  }

  /** Returns the type that is this tag and nothing more, if there is one. */
  static @Nullable Type scalar(int tag) {
    return SCALARS[tag];
  }
}
