package dev.crowfoot.internal.transaction;

import com.google.spanner.v1.MultiplexedSessionPrecommitToken;
import dev.crowfoot.internal.wire.WireReader;
import org.jspecify.annotations.Nullable;

/** The precommit token with the highest number that one attempt has seen. Replies can race. */
final class PrecommitToken {
  private byte @Nullable [] encoded;
  private int number;

  void offer(byte @Nullable [] token) {
    if (token == null) {
      return;
    }
    int offered = 0;
    for (WireReader in = new WireReader(token); in.next(); ) {
      if (in.field() == MultiplexedSessionPrecommitToken.SEQ_NUM_FIELD_NUMBER) {
        offered = (int) in.varint();
      }
    }
    if (encoded == null || offered > number) {
      encoded = token;
      number = offered;
    }
  }

  byte @Nullable [] latest() {
    return encoded;
  }
}
