package dev.crowfoot.testkit;

import com.google.protobuf.ByteString;
import com.google.spanner.v1.CommitRequest;
import com.google.spanner.v1.MultiplexedSessionPrecommitToken;
import org.jspecify.annotations.Nullable;

/** The precommit tokens of one transaction. Thread-safe. */
final class PrecommitTokens {
  private final ByteString transactionId;
  private int next;
  private boolean anySent;
  private int required = -1;

  PrecommitTokens(ByteString transactionId) {
    this.transactionId = transactionId;
  }

  /** The first has number 0, which a client must not take for no token. */
  synchronized MultiplexedSessionPrecommitToken issue() {
    return token(next++);
  }

  /** Notes a token that the client must have read if it goes on to commit. */
  synchronized void require(MultiplexedSessionPrecommitToken token) {
    required = Math.max(required, token.getSeqNum());
  }

  /** Notes that a token has left for the client. */
  synchronized void sent() {
    anySent = true;
  }

  synchronized boolean isExpected() {
    return anySent || required >= 0;
  }

  /** Returns what is wrong with the commit's token, or null. */
  synchronized @Nullable String problemWith(CommitRequest commit) {
    if (!commit.hasPrecommitToken()) {
      return "The commit has no precommit token.";
    }
    int number = commit.getPrecommitToken().getSeqNum();
    if (number >= next || !commit.getPrecommitToken().equals(token(number))) {
      return "The precommit token is not one of this transaction's.";
    }
    return number < required
        ? "The precommit token has number " + number + ", but " + required + " was sent."
        : null;
  }

  private MultiplexedSessionPrecommitToken token(int number) {
    return MultiplexedSessionPrecommitToken.newBuilder()
        .setPrecommitToken(transactionId.concat(ByteString.copyFromUtf8("/" + number)))
        .setSeqNum(number)
        .build();
  }
}
